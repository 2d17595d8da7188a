import type { Value } from '../../domain/port'
import { postgresIdentityMigrations } from '../../server/auth/providers/local/postgres-migrations'
import type { RawSettings } from '../../server/auth/settings/raw'
import { rethrowAsOutage } from '../../server/auth/stores/backend'
import { connectToPostgres } from '../../server/auth/stores/postgres/database'
import type { Query } from '../../server/auth/stores/postgres/database'
import { postgresDialect } from '../../server/auth/stores/postgres/dialect'
import { codeOf, rethrowAsSettingFault } from '../../server/auth/stores/postgres/faults'
import { formatsTable, prepareSchema } from '../../server/auth/stores/postgres/migrate'
import { quoteName } from '../../server/auth/stores/sql/dialect'
import type { Dialect } from '../../server/auth/stores/sql/dialect'
import { isGatehouseError } from '../../shared/errors'
import type { PresentTable, TableName, Target } from './databases'
import { columnsOf, IDENTITY_FORMAT, transferError, versionOf } from './description'
import type { Format, Row, TableDescription } from './description'
import { isIdentityTable, TRANSFER_SETTINGS } from './postgres-source'

const FOREIGN_KEY_VIOLATION = '23503'
/** In characters, since a row may be tiny or hold a long message. Larger batches outlive V8's young heap, and pile up. */
const BATCH_LENGTH = 48 * 1024

const LIST_TABLES = `
  SELECT relname AS name, ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = pg_class.oid AND attnum > 0) AS "columnNames"
  FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace WHERE nspname = $1 AND relkind = 'r' AND relname <> 'formats'`
const LIST_FOREIGN_KEYS = `
  SELECT conrelid::regclass::text AS "table", conname AS name, pg_get_constraintdef(oid) AS definition
  FROM pg_constraint WHERE contype = 'f' AND conrelid = ANY ($1::regclass[])`

/** Postgres makes even tables inside a transaction, so one that is cut short leaves nothing. */
export async function withPostgresTarget<Result>(settings: RawSettings, run: (target: Target) => Promise<Result>): Promise<Result> {
  const { transaction, schema } = await connectToPostgres(settings).catch(rethrowAsOutage)
  return transaction(`BEGIN ISOLATION LEVEL READ COMMITTED; ${TRANSFER_SETTINGS}`, async (query) => {
    await prepareSchema(query, schema)
    const target = createTarget(query, schema)
    // So the store stays empty until the commit. Every write but Better Auth's locks `formats` first.
    const accountTables = (await target.listTables()).filter(({ part }) => part === 'identity')
    await query(`LOCK ${[formatsTable(schema), ...accountTables.map(target.locate)]} IN EXCLUSIVE MODE`)
    return run(target)
  }, Infinity).catch(rethrowAsSettingFault).catch(rethrowAsRefusal)
}

function rethrowAsRefusal(error: unknown): never {
  if (isGatehouseError(error)) throw error
  // Here the detail quotes an id. That of any other error may quote a secret.
  const detail = codeOf(error) === FOREIGN_KEY_VIOLATION ? ` A reference dangles: ${(error as { detail?: string }).detail}` : ''
  throw transferError(`The import into Postgres failed.${detail}`, error)
}

function createTarget(query: Query, schema: string): Target {
  const dialect = postgresDialect(schema)
  const locate = ({ name }: TableName): string => dialect.table(name)
  let liftedKeys: Record<string, unknown>[] = []

  async function listTables(): Promise<PresentTable[]> {
    const tables = await query(LIST_TABLES, [schema]) as unknown as Omit<PresentTable, 'part'>[]
    return tables.map(table => ({ ...table, part: isIdentityTable(table.name, table.columnNames) ? 'identity' : 'store' }))
  }

  /** A declared table's newer version only adds to it, so it takes the rows of an older one. */
  async function recordFormats(formats: Format[]): Promise<void> {
    const present = await query(`SELECT name, version FROM ${formatsTable(schema)}`) as Format[]
    for (const { name, version } of formats) {
      const found = versionOf(present, name)
      if (found !== 0 && found < version) {
        throw transferError(`The schema has ${name} tables of format ${found}, and the file needs ${version}. Import into a new schema.`)
      }
      if (found !== 0) continue
      if (name === IDENTITY_FORMAT) for (const sql of postgresIdentityMigrations(schema).slice(0, version)) await query(sql)
      await query(`INSERT INTO ${formatsTable(schema)} VALUES ($1, $2)`, [name, version])
    }
  }

  return {
    dialect,
    locate,
    execute: query,
    listTables,
    async prepare(formats, emptyTables) {
      await recordFormats(formats)
      const tables = [...emptyTables, ...(await listTables()).filter(({ part }) => part === 'identity')]
      // They cannot be deferred, and a row may name one that comes later in the file.
      liftedKeys = await query(LIST_FOREIGN_KEYS, [tables.map(locate)])
      for (const { table, name } of liftedKeys) await query(`ALTER TABLE ${table} DROP CONSTRAINT ${quoteName(String(name))}`)
    },
    async insert(table, rows) {
      const columns = columnsOf(table).map(({ name }) => quoteName(name))
      const sql = `INSERT INTO ${locate(table)} (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::${locate(table)}, $1)`
      for (const batch of toBatches(table, rows, dialect)) await query(sql, [batch])
    },
    async finish(tables) {
      for (const { table, name, definition } of liftedKeys) {
        await query(`ALTER TABLE ${table} ADD CONSTRAINT ${quoteName(String(name))} ${definition}`)
      }
      for (const table of tables.filter(({ part }) => part === 'store').map(locate)) {
        await query(`SELECT setval(pg_get_serial_sequence($1, 'seq'), max(seq)) FROM ${table} HAVING max(seq) > 0`, [table])
      }
      await query(`ANALYZE ${tables.map(locate)}`)
    },
  }
}

/** Each is a JSON array of rows. */
function* toBatches(table: TableDescription, rows: Iterable<Row>, dialect: Dialect): Generator<string> {
  const names = columnsOf(table).map(({ name }) => name)

  function toStored(row: Row, at: number): Value {
    if (table.part === 'store') return dialect.toStored(row[at]!)
    // Better Auth reads its own rows, and knows nothing of our escaping.
    if (!String(row[at]).includes('\0')) return row[at]!
    throw transferError(`In ${table.name}, the row ${row[names.indexOf('id')]} has U+0000 in ${names[at]}, which Postgres cannot keep.`)
  }

  const record: Record<string, Value> = {}
  let batch = ''
  for (const row of rows) {
    for (let at = 0; at < names.length; at++) record[names[at]!] = toStored(row, at)
    batch += `,${JSON.stringify(record)}`
    if (batch.length < BATCH_LENGTH) continue
    yield `[${batch.slice(1)}]`
    batch = ''
  }
  if (batch) yield `[${batch.slice(1)}]`
}
