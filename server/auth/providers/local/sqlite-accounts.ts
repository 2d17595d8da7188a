import { resolve } from 'node:path'
import type { ProviderSession } from '../../../../shared/identity'
import { oncePerTurn } from '../../cache/once-per-turn'
import { parseSettings } from '../../settings/parse'
import type { RawSettings } from '../../settings/raw'
import { openDatabase } from '../../stores/sqlite/database'
import type { Database } from '../../stores/sqlite/database'
import { migrate } from '../../stores/sqlite/migrate'
import type { Accounts } from './accounts'
import { identityMigrations } from './migrations'
import { identityPathBeside, localSettings } from './settings'
import { toStoredAddress } from './stored-address'

export async function openSqliteAccounts(settings: RawSettings): Promise<Accounts> {
  const database = await openDatabase(resolve(identityPathBeside(parseSettings(localSettings, settings).NUXT_AUTH_SQLITE_PATH)))
  await migrate(database, 'identity', identityMigrations)
  database.connection.exec('PRAGMA busy_timeout = 2000')
  lockAtBegin(database.connection)
  return {
    options: { database: database.connection },
    tablePrefix: '',
    stillHolds: createSessionCheck(database),
    deleteSession: async ({ sessionId }) => void database.statement('DELETE FROM session WHERE id = ?').run(sessionId!),
  }
}

/**
 * Better Auth's transactions read and then write. Begun without the write lock, one fails at once if another
 * process has written in between, and Better Auth answers some of those failures as a refusal.
 */
function lockAtBegin(connection: Database['connection']): void {
  const prepare = connection.prepare.bind(connection)
  connection.prepare = sql => prepare(sql === 'begin' ? 'BEGIN IMMEDIATE' : sql)
}

/** Looks at the file's version each time, so that a sign-out in any process bites on the next request. */
function createSessionCheck(database: Database): Accounts['stillHolds'] {
  const findUnchanged = database.statement(`
    SELECT expiresAt FROM session JOIN user ON user.id = session.userId
    WHERE session.id = ? AND email = ? AND emailVerified = ? AND name = ? AND (coalesce(passkeyId, twoFactorId) IS NOT NULL) = ?`)
  // The first counts other connections' commits, and the second this one's writes.
  const findVersion = database.statement('SELECT data_version || \' \' || total_changes() AS version FROM pragma_data_version')
  const readVersion = oncePerTurn(() => findVersion.get()!.version)
  const checkedAtVersion = new WeakMap<ProviderSession, unknown>()

  return async (session) => {
    const version = await readVersion()
    if (checkedAtVersion.get(session) === version) return true

    const { sessionId, user } = session
    const profile = [toStoredAddress(user.email!), Number(user.emailVerified), user.displayName!]
    const row = findUnchanged.get(sessionId!, ...profile, Number(session.hasSecondFactor)) as { expiresAt: string | number } | undefined
    const holds = row !== undefined && new Date(row.expiresAt) >= session.expiresAt
    if (holds) checkedAtVersion.set(session, version)
    return holds
  }
}
