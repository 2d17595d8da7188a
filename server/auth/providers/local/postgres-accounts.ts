import { PostgresDialect } from 'kysely'
import { workspaceOperations } from '../../../../domain/operations'
import type { ProviderSession } from '../../../../shared/identity'
import { noteChanges } from '../../cache/change-clock'
import { createMembershipCache } from '../../cache/membership-cache'
import { storeFeed } from '../../cache/store-feed'
import type { RawSettings } from '../../settings/raw'
import { connectToPostgres } from '../../stores/postgres/database'
import { postgresDialect } from '../../stores/postgres/dialect'
import { migrateFormat, requireWriteRights, upgrade } from '../../stores/postgres/migrate'
import type { Accounts } from './accounts'
import { POSTGRES_IDENTITY_TABLES, postgresIdentityMigrations } from './postgres-migrations'
import { lendPool } from './postgres-pool'
import { fromStoredAddress } from './stored-address'

interface SessionRow {
  userId: string
  email: string
  emailVerified: boolean
  name: string
  expiresAt: Date
  hasSecondFactor: boolean
}

/** In the store's schema and on its pool. Other instances hear of a change from the tables' triggers, and this one from the hooks. */
export async function openPostgresAccounts(settings: RawSettings): Promise<Accounts> {
  const database = await connectToPostgres(settings)
  const migrations = postgresIdentityMigrations(database.schema)
  // The triggers write to the store's feed, so that must be there first.
  await migrateFormat(database, workspaceOperations)
  await upgrade(database, 'identity', migrations.length, found => migrations.slice(found))
  await requireWriteRights(database, POSTGRES_IDENTITY_TABLES)

  const { table } = postgresDialect(database.schema)
  const findSql = `
    SELECT "userId", email, "emailVerified", name, "expiresAt", coalesce("passkeyId", "twoFactorId") IS NOT NULL AS "hasSecondFactor"
    FROM ${table('identity_session')} AS session JOIN ${table('identity_user')} AS person ON person.id = "userId" WHERE session.id = $1`
  const cachedRow = createMembershipCache<SessionRow | undefined>('local-sessions', storeFeed, row => row ? [row.userId] : null)

  async function findRow(sessionId: string): Promise<SessionRow | undefined> {
    const [row] = await database.query(findSql, [sessionId])
    return row as SessionRow | undefined
  }

  async function stillHolds({ sessionId, user, expiresAt, hasSecondFactor }: ProviderSession): Promise<boolean> {
    const row = await cachedRow(sessionId!, () => findRow(sessionId!))
    if (!row || row.expiresAt < expiresAt || row.hasSecondFactor !== hasSecondFactor) return false
    return fromStoredAddress(row.email) === user.email && row.emailVerified === user.emailVerified && row.name === user.displayName
  }

  async function deleteSession({ sessionId, user }: ProviderSession): Promise<void> {
    // Also after a failure: a write that gave no answer may have been applied.
    await database.query(`DELETE FROM ${table('identity_session')} WHERE id = $1`, [sessionId!]).finally(() => noteChanges([user.id]))
  }

  // Better Auth calls these once the change has committed.
  const afterUserChange = { after: async ({ id }: { id: string }) => noteChanges([id]) }
  const afterSessionChange = { after: async ({ userId }: { userId: string }) => noteChanges([userId]) }
  const dialect = new PostgresDialect({ pool: lendPool(database.pool) })
  return {
    options: {
      database: { type: 'postgres', dialect, schemaName: database.schema, transaction: true },
      databaseHooks: { user: { update: afterUserChange }, session: { update: afterSessionChange, delete: afterSessionChange } },
    },
    tablePrefix: 'identity_',
    stillHolds,
    deleteSession,
  }
}
