import type { Capability } from '../shared/access/roles'
import type { AboutUser, UserSummary } from '../shared/administration'
import { err } from '../shared/errors'
import { parseCapability } from '../shared/fields'
import { inEnglish } from '../shared/messages/english'
import type { AccountKey } from '../shared/people'
import { findAccount, insertAccount, liftBlocks, listAccounts, updateDeactivation } from './accounts'
import { recordAudit } from './audit'
import { summarizeUser } from './directory'
import { addGrant, keepAnAdmin, listGranted, listGrants, requireCapabilities } from './grants'
import type { Reader, Stored, Writer } from './port'
import { accounts, grants, users } from './tables'
import type { UserRow } from './tables'
import { MAX_ACCOUNTS_PER_USER, requireUnerasedUser, requireUser } from './users'

export async function grant(db: Writer, { actor, userId, capability }: AboutUser & { capability: Capability }): Promise<UserSummary> {
  await requireCapabilities(db, actor, ['deployment.admin'])
  const user = await requireUnerasedUser(db, userId)
  await addGrant(db, actor, user.id, parseCapability(capability))
  return summarizeUser(db, user)
}

export async function revoke(db: Writer, { actor, userId, capability }: AboutUser & { capability: Capability }): Promise<UserSummary> {
  await requireCapabilities(db, actor, ['deployment.admin'])
  const user = await requireUnerasedUser(db, userId)
  const held = (await listGrants(db, user.id)).find(row => row.capability === capability)
  if (held) {
    if (capability === 'deployment.admin') await keepAnAdmin(db, user.id)
    await db.delete(grants, held.id)
    await recordAudit(db, actor, { action: 'grant.removed', target: ['user', user.id], before: { capability } })
  }
  else {
    parseCapability(capability) // a misspelt name must not look like success
  }
  return summarizeUser(db, user)
}

/** Nobody suspends, restores, resets or erases a user who holds more than they do. */
export async function requireSubordinate(db: Reader, { actor, userId }: AboutUser): Promise<Stored<UserRow>> {
  await requireCapabilities(db, actor, ['deployment.users.manage', ...await listGranted(db, userId)])
  return requireUnerasedUser(db, userId)
}

export async function suspendUser(db: Writer, input: AboutUser): Promise<UserSummary> {
  const user = await requireSubordinate(db, input)
  if (user.suspended_at === null) {
    await keepAnAdmin(db, user.id)
    await db.patch(users, user.id, { suspended_at: db.nowMs, invitation_epoch: user.invitation_epoch + 1 })
    await recordAudit(db, input.actor, {
      action: 'user.suspended',
      target: ['user', user.id],
      before: { status: 'active' },
      after: { status: 'suspended' },
    })
  }
  return summarizeUser(db, { ...user, suspended_at: db.nowMs })
}

export async function restoreUser(db: Writer, input: AboutUser): Promise<UserSummary> {
  const user = await requireSubordinate(db, input)
  if (user.suspended_at !== null) {
    await db.patch(users, user.id, { suspended_at: null })
    await recordAudit(db, input.actor, {
      action: 'user.restored',
      target: ['user', user.id],
      before: { status: 'suspended' },
      after: { status: 'active' },
    })
  }
  if (!('userId' in input.actor)) await liftBlocks(db, input.actor, user.id)
  return summarizeUser(db, await requireUser(db, user.id))
}

/** Factors and sessions are not in the store. This comes before their removal, so that none goes unjudged or unlogged. */
export async function recordFactorReset(db: Writer, input: AboutUser): Promise<null> {
  const user = await requireSubordinate(db, input)
  await recordAudit(db, input.actor, { action: 'user.factors_reset', target: ['user', user.id] })
  return null
}

/** For the operator alone: whoever can link an identity can become anyone. */
export async function linkAccount(
  db: Writer,
  input: AboutUser & { account: AccountKey, move?: boolean },
): Promise<{ outcome: 'linked' | 'moved' | 'unchanged' }> {
  if ('userId' in input.actor) throw err('ERR_FORBIDDEN', 'Only the operator can link accounts.')
  const { provider, providerUserId } = input.account
  const user = await requireUnerasedUser(db, input.userId)
  const existing = await findAccount(db, input.account)
  if (existing?.user_id === user.id) return { outcome: 'unchanged' }
  if (existing && !input.move) throw err('ERR_CONFLICT', `That identity already belongs to the user ${existing.user_id}.`)
  if ((await listAccounts(db, user.id)).length >= MAX_ACCOUNTS_PER_USER) {
    throw err('ERR_LIMIT', inEnglish('error.tooManyIdentities', { max: MAX_ACCOUNTS_PER_USER }))
  }

  if (existing) {
    const keepsAWayIn = (await listAccounts(db, existing.user_id)).some(({ id, deactivated_at: at }) => id !== existing.id && at === null)
    if (!keepsAWayIn) await keepAnAdmin(db, existing.user_id)
    await db.patch(accounts, existing.id, { user_id: user.id })
    await updateDeactivation(db, existing.user_id)
  }
  else {
    await insertAccount(db, user.id, input.account)
  }
  await updateDeactivation(db, user.id)
  const before = existing ? { userId: existing.user_id } : undefined
  await recordAudit(db, input.actor, { action: 'account.linked', target: ['user', user.id], before, after: { provider, providerUserId } })
  return { outcome: existing ? 'moved' : 'linked' }
}
