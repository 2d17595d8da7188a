import type { Auth, DBTransactionAdapter } from 'better-auth'
import { err, isGatehouseError } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import { PASSWORD_PROVIDER_ID } from '../../../../shared/social-sign-in'
import type { SocialConnection } from '../../../../shared/social-sign-in'
import { findPasskeyHost } from './factor-plugins'
import { rethrowAsUnavailable, unavailableError } from './forward'

/** A row that someone can sign in with. In Better Auth an `account` is a password or a connection. */
interface WayIn {
  model: 'account' | 'passkey'
  id: string
}

/** A user's connections, and their password as one more. Holds no secret. */
export async function listAccounts(auth: Auth, userId: string): Promise<SocialConnection[]> {
  const { internalAdapter } = await auth.$context
  const accounts = await internalAdapter.findAccounts(userId).catch(rethrowAsUnavailable)
  return accounts.map((account) => {
    const { id, providerId, createdAt, address } = account as typeof account & { address?: string | null }
    return { id, providerId, address: address ?? null, createdAt: createdAt.toISOString() }
  })
}

/**
 * Deletes one of a user's passkeys or connections, unless it is their last way to sign in. False if they have no such row.
 * The check and the deletion share a transaction, so call this in place of Better Auth's own endpoint.
 */
export async function removeWayIn(auth: Auth, userId: string, way: WayIn): Promise<boolean> {
  const where = [{ field: 'id', value: way.id }, { field: 'userId', value: userId }]
  return withUserLocked(auth, userId, async (transaction) => {
    if (await transaction.count({ model: way.model, where }) === 0) return false
    await assertAnotherWayIn(auth, transaction, userId, way)
    await transaction.deleteMany({ model: way.model, where })
    return true
  })
}

/** For a user who has none. Better Auth's own `setPassword`, called twice at once, would leave two. */
export async function addPassword(auth: Auth, userId: string, newPassword: string): Promise<void> {
  const password = await (await auth.$context).password.hash(newPassword)
  const where = [{ field: 'userId', value: userId }, { field: 'providerId', value: PASSWORD_PROVIDER_ID }]
  await withUserLocked(auth, userId, async (transaction) => {
    if (await transaction.count({ model: 'account', where }) > 0) throw err('ERR_CONFLICT', inEnglish('error.hasPassword'))
    const now = new Date()
    const data = { userId, providerId: PASSWORD_PROVIDER_ID, accountId: userId, password, createdAt: now, updatedAt: now }
    await transaction.create({ model: 'account', data })
  })
}

async function withUserLocked<Result>(
  auth: Auth,
  userId: string,
  change: (transaction: DBTransactionAdapter) => Promise<Result>,
): Promise<Result> {
  const { adapter } = await auth.$context
  return adapter.transaction(async (transaction) => {
    // This write takes the lock. Otherwise two removals at once would each count on what the other deletes.
    await transaction.updateMany({ model: 'user', where: [{ field: 'id', value: userId }], update: { updatedAt: new Date() } })
    return change(transaction)
  }).catch((cause: unknown) => {
    throw isGatehouseError(cause) ? cause : unavailableError(cause)
  })
}

async function assertAnotherWayIn(auth: Auth, transaction: DBTransactionAdapter, userId: string, removed: WayIn): Promise<void> {
  const { socialProviders } = await auth.$context
  const where = [{ field: 'userId', value: userId }, { field: 'id', operator: 'ne' as const, value: removed.id }]
  const accounts = await transaction.findMany<{ providerId: string, password: string | null }>({ model: 'account', where })
  // A connection to a provider that the site no longer offers lets nobody in.
  if (accounts.some(({ providerId, password }) => password || socialProviders.some(({ id }) => id === providerId))) return
  if (findPasskeyHost() && await transaction.count({ model: 'passkey', where }) > 0) return
  throw err('ERR_LOCKOUT', inEnglish('error.lastWayIn'))
}
