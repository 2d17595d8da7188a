// It goes to the database itself, since the command line runs it too, and so does a site that has moved to another provider.
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { parseSettings } from '../../settings/parse'
import type { RawSettings } from '../../settings/raw'
import type { Database } from '../../stores/sqlite/database'
import { sqliteSettings } from '../../stores/sqlite/settings'
import { identityPathBeside } from './settings'
import { toStoredAddress } from './stored-address'

export type Place = 'postgres' | 'file'

/** Sessions, passwords and factors go with their user. A reset link only names its user. */
export async function eraseLocalAccount(settings: RawSettings, place: Place, id: string, rootDir = '.'): Promise<void> {
  if (place === 'postgres') {
    await queryPostgres(settings, table => `DELETE FROM ${table('identity_user')} WHERE id = $1`, id)
    await queryPostgres(settings, table => `DELETE FROM ${table('identity_verification')} WHERE value = $1`, id)
    return
  }
  await inFile(settings, rootDir, ({ statement, transaction }) => transaction('write', async () => {
    statement('DELETE FROM user WHERE id = ?').run(id)
    statement('DELETE FROM verification WHERE value = ?').run(id)
  }))
}

export async function findLocalAccountId(settings: RawSettings, place: Place, email: string, rootDir: string): Promise<string | undefined> {
  const address = toStoredAddress(email)
  const row = place === 'postgres'
    ? (await queryPostgres(settings, table => `SELECT id FROM ${table('identity_user')} WHERE email = $1`, address))[0]
    : await inFile(settings, rootDir, async ({ statement }) => statement('SELECT id FROM user WHERE email = ?').get(address))
  return row && String(row.id)
}

/** A site that has never used `local` has no such tables, and gets none. */
export async function queryPostgres(
  settings: RawSettings,
  sqlOf: (table: (name: string) => string) => string,
  value: string,
  sinceFormat = 1,
): Promise<Record<string, unknown>[]> {
  const { peekVersion } = await import('../../stores/postgres/migrate')
  if (await peekVersion(settings, 'identity') < sinceFormat) return []
  const { connectToPostgres } = await import('../../stores/postgres/database')
  const { postgresDialect } = await import('../../stores/postgres/dialect')
  const { query, schema } = await connectToPostgres(settings)
  return query(sqlOf(postgresDialect(schema).table), [value])
}

export async function inFile<Result>(
  settings: RawSettings,
  rootDir: string,
  task: (database: Database) => Promise<Result>,
): Promise<Result | undefined> {
  const { NUXT_AUTH_SQLITE_PATH: storePath } = parseSettings(sqliteSettings, settings)
  const path = resolve(rootDir, identityPathBeside(storePath))
  if (!existsSync(path)) return undefined
  const { openDatabase } = await import('../../stores/sqlite/database')
  const database = await openDatabase(path)
  return task(database).finally(() => database.connection.close())
}
