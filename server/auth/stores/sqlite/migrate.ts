import type { DataFormat } from '../../../../domain/port'
import { migrationSql, refuseNewerFormat, requireDeclaredParts } from '../sql/schema'
import type { Database } from './database'
import { sqliteDialect } from './port'

const LIST_PARTS = `
  SELECT tables.name || '.' || columns.name AS part FROM sqlite_schema AS tables, pragma_table_info(tables.name) AS columns
  WHERE tables.type = 'table' AND tables.name IN (SELECT value FROM json_each(?))
  UNION ALL SELECT name FROM sqlite_schema WHERE type = 'index'`

/** Brings declared tables up to date. All of it commits, or none. */
export async function migrateFormat(database: Database, format: DataFormat): Promise<void> {
  await upgrade(database, format.name, format.version, found => migrationSql(sqliteDialect, format, found, format.version))
  const tableNames = JSON.stringify(format.tables.map(({ name }) => name))
  const parts = await database.transaction('read', async () => database.statement(LIST_PARTS).all(tableNames))
  requireDeclaredParts(format, new Set(parts.map(({ part }) => String(part))))
}

/** The same for tables whose SQL is written by hand: `migrations[n]` leads from version n to n + 1. */
export function migrate(database: Database, name: string, migrations: readonly string[]): Promise<void> {
  return upgrade(database, name, migrations.length, found => migrations.slice(found))
}

async function upgrade(database: Database, name: string, latest: number, sqlFrom: (version: number) => string[]): Promise<void> {
  if (await database.transaction('read', async () => readVersion(database, name, latest)) === latest) return

  await database.transaction('write', async () => {
    database.connection.exec(createFormatsSql('formats'))
    // Read again under the lock: another process may have got here first.
    for (const sql of sqlFrom(readVersion(database, name, latest))) database.connection.exec(sql)
    database.statement('INSERT OR REPLACE INTO formats (name, version) VALUES (?, ?)').run(name, latest)
  })
}

export function createFormatsSql(table: string): string {
  return `CREATE TABLE IF NOT EXISTS ${table} (name TEXT PRIMARY KEY, version INTEGER NOT NULL) STRICT`
}

function readVersion(database: Database, name: string, latest: number): number {
  if (!database.statement('SELECT 1 FROM sqlite_schema WHERE name = ?').get('formats')) return 0
  const version = Number(database.statement('SELECT version FROM formats WHERE name = ?').get(name)?.version ?? 0)
  refuseNewerFormat('NUXT_AUTH_SQLITE_PATH', name, version, latest)
  return version
}
