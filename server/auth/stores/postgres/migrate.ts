import type { DataFormat } from '../../../../domain/port'
import type { RawSettings } from '../../settings/raw'
import { quoteName } from '../sql/dialect'
import { migrationSql, refuseNewerFormat, requireDeclaredParts } from '../sql/schema'
import { connectToPostgres } from './database'
import type { PostgresDatabase, Query } from './database'
import { postgresDialect } from './dialect'
import { rethrowAsSettingFault } from './faults'

const LIST_PARTS = `
  SELECT CASE relkind WHEN 'i' THEN relname::text ELSE relname || '.' || attname END AS part
  FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace JOIN pg_attribute ON attrelid = pg_class.oid
  WHERE nspname = $1 AND attnum > 0`

/** Brings declared tables up to date. */
export async function migrateFormat(database: PostgresDatabase, format: DataFormat): Promise<void> {
  const dialect = postgresDialect(database.schema)
  await upgrade(database, format.name, format.version, found => migrationSql(dialect, format, found, format.version))
  const parts = await database.query(LIST_PARTS, [database.schema])
  requireDeclaredParts(format, new Set(parts.map(({ part }) => String(part))))
  await requireWriteRights(database, format.tables.map(({ name }) => name))
}

/** By statements that touch no row. A store that only reads would look healthy, while nobody's access could be taken away. */
export async function requireWriteRights({ query, schema }: PostgresDatabase, tableNames: string[]): Promise<void> {
  const attempts = tableNames.map(postgresDialect(schema).table).flatMap(table => [
    `INSERT INTO ${table} SELECT * FROM ${table} WHERE FALSE`,
    `UPDATE ${table} SET id = id WHERE FALSE`,
    `DELETE FROM ${table} WHERE FALSE`,
  ])
  // Every write locks `formats`, which takes the right to change it.
  await query([...attempts, `LOCK ${formatsTable(schema)} IN ROW SHARE MODE`].join('; ')).catch(rethrowAsSettingFault)
}

/** Runs `sqlFrom` the version that it finds. All of it commits, or none, and instances that start together take turns. */
export async function upgrade(
  database: PostgresDatabase,
  name: string,
  latest: number,
  sqlFrom: (version: number) => string[],
): Promise<void> {
  const { schema } = database
  async function readKnownVersion(query: Query): Promise<number> {
    const version = await readVersion(query, schema, name)
    refuseNewerFormat('NUXT_AUTH_POSTGRES_URL', name, version, latest)
    return version
  }
  // So a user who may not create tables can run on a schema that is up to date.
  if (await readKnownVersion(database.query).catch(rethrowAsSettingFault) === latest) return

  // At this level, each statement sees what the instance before it has committed.
  await database.transaction('BEGIN ISOLATION LEVEL READ COMMITTED', async (query) => {
    await prepareSchema(query, schema)
    for (const sql of sqlFrom(await readKnownVersion(query))) await query(sql)
    await query(`INSERT INTO ${formatsTable(schema)} VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET version = $2`, [name, latest])
  }, Infinity).catch(rethrowAsSettingFault)
}

/** Makes the schema and its `formats` table if need be, and keeps other migrations out until the transaction ends. */
export async function prepareSchema(query: Query, schema: string): Promise<void> {
  await query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [`gatehouse migrations ${schema}`])
  // IF NOT EXISTS would need the right to create schemas, also where an administrator has made this one.
  const [known] = await query('SELECT 1 FROM pg_namespace WHERE nspname = $1', [schema])
  if (!known) await query(`CREATE SCHEMA ${quoteName(schema)}`)
  await query(`CREATE TABLE IF NOT EXISTS ${formatsTable(schema)} (name text PRIMARY KEY, version integer NOT NULL)`)
}

export function formatsTable(schema: string): string {
  return postgresDialect(schema).table('formats')
}

/** 0 where there is no such format. It creates nothing. */
export async function peekVersion(settings: RawSettings, name: string): Promise<number> {
  const { query, schema } = await connectToPostgres(settings)
  return readVersion(query, schema, name).catch(rethrowAsSettingFault)
}

async function readVersion(query: Query, schema: string, name: string): Promise<number> {
  const [table] = await query(`SELECT 1 FROM pg_tables WHERE schemaname = $1 AND tablename = 'formats'`, [schema])
  const [format] = table ? await query(`SELECT version FROM ${formatsTable(schema)} WHERE name = $1`, [name]) : []
  return Number(format?.version ?? 0)
}
