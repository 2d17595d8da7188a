import { DatabaseSync } from 'node:sqlite'
import { identityMigrations } from '../../server/auth/providers/local/migrations'
import { identityPathBeside } from '../../server/auth/providers/local/settings'
import { quoteName } from '../../server/auth/stores/sql/dialect'
import { openDatabase } from '../../server/auth/stores/sqlite/database'
import { createFormatsSql } from '../../server/auth/stores/sqlite/migrate'
import { sqliteDialect } from '../../server/auth/stores/sqlite/port'
import { err, isGatehouseError } from '../../shared/errors'
import type { PresentTable, TableName, Target } from './databases'
import { columnsOf, IDENTITY_FORMAT, IDENTITY_PREFIX, transferError, versionOf } from './description'
import type { Format } from './description'
import { sqliteNameOf } from './sqlite-source'

const SQLITE_BUSY = 5
const CACHE_KILOBYTES = 24_000

const SCHEMA_BY_PART = { store: 'main', identity: 'identity' } as const

/**
 * Both files change in one transaction. SQLite commits that atomically only with a rollback journal, not in WAL mode,
 * which a server turns on again. Leaving WAL mode also fails while any other process has the file open.
 */
export async function withSqliteTarget<Result>(path: string, run: (target: Target) => Promise<Result>): Promise<Result> {
  const identityPath = identityPathBeside(path)
  // ATTACH would create it for anyone to read.
  const identity = await openDatabase(identityPath)
  identity.connection.close()
  const { connection } = await openDatabase(path)
  try {
    connection.prepare('ATTACH ? AS identity').run(identityPath)
    connection.exec(`PRAGMA foreign_keys = OFF; PRAGMA cache_size = -${CACHE_KILOBYTES}; PRAGMA identity.synchronous = FULL`)
    for (const schema of Object.values(SCHEMA_BY_PART)) connection.exec(`PRAGMA ${schema}.journal_mode = DELETE`)
    connection.exec('BEGIN EXCLUSIVE')
    const result = await run(createTarget(connection))
    connection.exec('COMMIT')
    return result
  }
  catch (error) {
    const isBusy = (error as { errcode?: number }).errcode === SQLITE_BUSY
    if (isBusy) throw err('ERR_CONFLICT', `${path} is in use. Stop every server that has it open.`)
    throw isGatehouseError(error) ? error : transferError('SQLite refused the import, so nothing was changed.', error)
  }
  finally {
    // This rolls back what was not committed.
    connection.close()
  }
}

function createTarget(connection: DatabaseSync): Target {
  const locate = (table: TableName): string => `${SCHEMA_BY_PART[table.part]}.${quoteName(sqliteNameOf(table))}`

  function listTablesOf(part: TableName['part']): PresentTable[] {
    const schema = SCHEMA_BY_PART[part]
    const tables = connection.prepare(`
      SELECT name FROM ${schema}.sqlite_schema WHERE type = 'table' AND name != 'formats' AND name NOT GLOB 'sqlite_*'`)
    const columns = connection.prepare('SELECT name FROM pragma_table_info(?, ?)')
    return tables.all().map(({ name }) => ({
      part,
      name: (part === 'identity' ? IDENTITY_PREFIX : '') + name,
      columnNames: columns.all(name!, schema).map(column => String(column.name)),
    }))
  }

  function preparePart(part: TableName['part'], formats: Format[], emptyTables: PresentTable[]): void {
    const table = `${SCHEMA_BY_PART[part]}.formats`
    connection.exec(createFormatsSql(table))
    const present = connection.prepare(`SELECT name, version FROM ${table}`).all() as Format[]
    // A migration written by hand may change rows, so it must run after they are in. The app makes again what is dropped here.
    if (present.some(({ name, version }) => versionOf(formats, name) !== 0 && versionOf(formats, name) !== version)) {
      for (const empty of emptyTables.filter(each => each.part === part)) connection.exec(`DROP TABLE ${locate(empty)}`)
      connection.exec(`DELETE FROM ${table}`)
    }
    for (const { name, version } of formats) connection.prepare(`INSERT OR REPLACE INTO ${table} VALUES (?, ?)`).run(name, version)
  }

  return {
    dialect: sqliteDialect,
    locate,
    execute: async sql => connection.prepare(sql).all(),
    listTables: async () => [...listTablesOf('store'), ...listTablesOf('identity')],
    async prepare(formats, emptyTables) {
      preparePart('store', formats.filter(({ name }) => name !== IDENTITY_FORMAT), emptyTables)
      preparePart('identity', formats.filter(({ name }) => name === IDENTITY_FORMAT), emptyTables)
      if (listTablesOf('identity').length === 0) createIdentityTables(connection, versionOf(formats, IDENTITY_FORMAT))
    },
    async insert(table, rows) {
      const columns = columnsOf(table).map(({ name }) => quoteName(name))
      const statement = connection.prepare(`INSERT INTO ${locate(table)} (${columns}) VALUES (${columns.map(() => '?')})`)
      for (const row of rows) statement.run(...row)
    },
    async finish(tables) {
      for (const table of tables) {
        const check = connection.prepare('SELECT * FROM pragma_foreign_key_check(?, ?)')
        const dangling = check.get(sqliteNameOf(table), SCHEMA_BY_PART[table.part])
        if (!dangling) continue
        const row = connection.prepare(`SELECT id FROM ${locate(table)} WHERE rowid = ?`).get(dangling.rowid!)
        throw transferError(`In ${table.name}, the row ${row?.id} refers to a row of ${dangling.parent} that is not there.`)
      }
    },
  }
}

/** The migrations name no schema, so they run on a scratch database, and what they have made there is made in the attached file. */
function createIdentityTables(connection: DatabaseSync, version: number): void {
  const scratch = new DatabaseSync(':memory:')
  for (const sql of identityMigrations.slice(0, version)) scratch.exec(sql)
  for (const { sql } of scratch.prepare('SELECT sql FROM sqlite_schema WHERE sql IS NOT NULL').all()) {
    connection.exec(String(sql).replace(/^CREATE (?:UNIQUE )?\w+ /, '$&identity.'))
  }
  scratch.close()
}
