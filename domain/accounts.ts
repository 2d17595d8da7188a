import type { OPERATOR } from '../shared/administration'
import { err } from '../shared/errors'
import { isAccountKey } from '../shared/identity'
import { inEnglish } from '../shared/messages/english'
import type { AccountKey, Profile } from '../shared/people'
import { recordAudit } from './audit'
import type { AuditActor } from './audit'
import { isErasedIdentity } from './erased-identities'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { applyProfile, changesProfile } from './profile'
import { accounts, blocks, users } from './tables'
import type { AccountRow, BlockRow } from './tables'
import { MAX_ACCOUNTS_PER_USER, requireUser } from './users'

export function listAccounts(db: Reader, userId: string): Promise<Stored<AccountRow>[]> {
  return db.list(accounts.index.by_user, { equal: [userId] }, MAX_ACCOUNTS_PER_USER)
}

export async function findAccount(db: Reader, key: AccountKey): Promise<Stored<AccountRow> | null> {
  if (!isAccountKey(key)) {
    throw err('ERR_INVALID_INPUT', 'A provider and its user id are each 1 to 255 characters, with no control character.')
  }
  return findFirst(db, accounts.index.by_identity, key.provider, key.providerUserId)
}

export function insertAccount(db: Writer, userId: string, key: AccountKey): Promise<Stored<AccountRow>> {
  return db.insert(accounts, {
    user_id: userId,
    provider: key.provider,
    provider_user_id: key.providerUserId,
    email: null,
    email_verified_at: null,
    display_name: null,
    profile_updated_at: 0,
    earlier_account_id: null,
    earlier_declined_at: null,
    deactivated_at: null,
    created_at: db.nowMs,
  })
}

export async function ensureAccount(db: Writer, input: AccountKey & Profile): Promise<Stored<AccountRow>> {
  const known = await findAccount(db, input)
  if (known) return known.deactivated_at === null && changesProfile(known, input) ? applyProfile(db, known, input) : known
  if (await isErasedIdentity(db, input)) throw err('ERR_UNAUTHENTICATED', inEnglish('denial.erased'))

  const user = await db.insert(users, {
    email: null,
    display_name: null,
    last_workspace_id: null,
    suspended_at: null,
    deactivated_at: null,
    invitation_epoch: 0,
    erased_at: null,
    second_factor_since: null,
    created_at: db.nowMs,
  })
  db.emit({ name: 'auth.user:action:created', payload: { userId: user.id, provider: input.provider } })
  const account = await insertAccount(db, user.id, input)
  if (await findBlock(db, account)) await updateDeactivation(db, user.id)
  return applyProfile(db, account, input)
}

export async function getOrCreateUser(db: Writer, input: AccountKey & Profile): Promise<{ userId: string }> {
  return { userId: (await ensureAccount(db, input)).user_id }
}

export async function syncProfile(db: Writer, input: AccountKey & Profile): Promise<null> {
  const account = await findAccount(db, input)
  if (account?.deactivated_at === null) await applyProfile(db, account, input)
  return null
}

export async function deactivateAccount(db: Writer, key: AccountKey & { actor?: typeof OPERATOR }): Promise<null> {
  const account = await findAccount(db, key)
  if (account?.deactivated_at !== null) return null
  await db.patch(accounts, account.id, { deactivated_at: db.nowMs })
  await updateDeactivation(db, account.user_id)
  const before = { provider: key.provider, providerUserId: key.providerUserId }
  await recordAudit(db, key.actor ?? 'provider', { action: 'account.deactivated', target: ['user', account.user_id], before })
  return null
}

/** Deliveries repeat and arrive in any order. Of two with the same time, the one that blocks stands. */
export async function setAccountBlocked(db: Writer, input: AccountKey & { isBlocked: boolean, updatedAtMs: number }): Promise<null> {
  const { provider, providerUserId, isBlocked } = input
  const account = await findAccount(db, input)
  const known = await findFirst(db, blocks.index.by_identity, provider, providerUserId)
  const updatedAt = Math.floor(input.updatedAtMs)
  if (!Number.isSafeInteger(updatedAt)) throw err('ERR_INVALID_INPUT', 'The time of a block must be in milliseconds since 1970.')
  if (known && (updatedAt < known.updated_at || (updatedAt === known.updated_at && !isBlocked))) return null

  const blockedSince = known?.blocked_at ?? null
  const changes = { blocked_at: isBlocked ? blockedSince ?? db.nowMs : null, updated_at: updatedAt }
  if (known) await db.patch(blocks, known.id, changes)
  else await db.insert(blocks, { provider, provider_user_id: providerUserId, ...changes })

  if (account && isBlocked !== (blockedSince !== null)) await applyBlock(db, 'provider', account, isBlocked)
  return null
}

/** For a block that its provider can no longer lift, because the account is deleted or the site has changed provider. */
export async function liftBlocks(db: Writer, actor: AuditActor, userId: string): Promise<void> {
  for (const account of await listAccounts(db, userId)) {
    const block = await findBlock(db, account)
    if (!block) continue
    await db.patch(blocks, block.id, { blocked_at: null })
    await applyBlock(db, actor, account, false)
  }
}

async function findBlock(db: Reader, account: AccountRow): Promise<Stored<BlockRow> | null> {
  const row = await findFirst(db, blocks.index.by_identity, account.provider, account.provider_user_id)
  return row?.blocked_at === null ? null : row
}

async function applyBlock(db: Writer, actor: AuditActor, account: AccountRow, isBlocked: boolean): Promise<void> {
  await updateDeactivation(db, account.user_id)
  const after = { provider: account.provider, providerUserId: account.provider_user_id }
  await recordAudit(db, actor, { action: isBlocked ? 'account.blocked' : 'account.unblocked', target: ['user', account.user_id], after })
}

/**
 * A user is deactivated while they have no live account, and while any account of theirs is blocked: a ban is aimed at
 * the person, and an identity left over from an earlier provider must not keep their keys working.
 */
export async function updateDeactivation(db: Writer, userId: string): Promise<void> {
  const user = await requireUser(db, userId)
  const own = await listAccounts(db, userId)
  const hasLiveAccount = own.some(account => account.deactivated_at === null)
  const ownBlocks = await Promise.all(own.map(account => findBlock(db, account)))
  const isActive = hasLiveAccount && ownBlocks.every(block => block === null)

  await db.patch(users, userId, {
    deactivated_at: isActive ? null : user.deactivated_at ?? db.nowMs,
    // A block only pauses the invitations that they have sent. Losing the last account voids them.
    invitation_epoch: user.invitation_epoch + (hasLiveAccount ? 0 : 1),
  })
}
