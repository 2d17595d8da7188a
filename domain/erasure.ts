// One transaction cuts a user off, and batches remove the rest. The user's row stays, empty, since other rows name its id.
import type { PendingErasure } from '../shared/account'
import { OPERATOR } from '../shared/administration'
import type { AboutUser, AdminActor } from '../shared/administration'
import { withoutDirectionControls } from '../shared/direction'
import { err } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import type { AccountKey } from '../shared/people'
import { listAccounts } from './accounts'
import { requireSubordinate } from './administration'
import { recordAudit } from './audit'
import { eraseFromAudit, ERASED_WORKSPACE_NAME } from './audit-erasure'
import { markErasedIdentity } from './erased-identities'
import { deleteMember } from './grantees'
import { keepAnAdmin, listGrants } from './grants'
import { describeRole, findWorkspace, refuseKey } from './membership'
import { findActiveOwner, listWorkspacesDependingOn } from './ownership'
import { creationOrder, findFirst } from './port'
import type { Index, Reader, Stored, Writer } from './port'
import { replaceSearchTerms } from './search-terms'
import { accounts, apiKeys, auditLog, blocks, departures, erasures, grants, invitations, members, users, workspaces } from './tables'
import type { AccountRow, MemberRow, UserRow } from './tables'
import { MAX_ACCOUNTS_PER_USER, requireActiveUser, requireUser, statusOf } from './users'

const ROWS_PER_BATCH = 500
/** Each takes a dozen reads and writes. */
const MEMBERSHIPS_PER_BATCH = 50
const MAX_PENDING_LISTED = 100

export async function eraseUser(db: Writer, input: AboutUser): Promise<{ userIds: string[] }> {
  const user = await requireErasable(db, input)
  await keepAnAdmin(db, user.id)
  const dependents = await listWorkspacesDependingOn(db, user.id)
  if (dependents.length > 0) {
    const names = dependents.map(({ name }) => `“${withoutDirectionControls(name)}”`).join(', ')
    throw err('ERR_LAST_OWNER', inEnglish('error.onlyOwner', { names }))
  }

  const erased = [user, ...await listFormerUsers(db, user)]
  for (const each of erased) await cutOff(db, input.actor, each)
  return { userIds: erased.map(({ id }) => id) }
}

async function requireErasable(db: Reader, { actor, userId }: AboutUser): Promise<Stored<UserRow>> {
  if (!('userId' in actor) || actor.userId !== userId) return requireSubordinate(db, { actor, userId })
  refuseKey(actor)
  return requireActiveUser(db, actor)
}

/** The users that a password reset has set aside for this one, or has merged into it. Their audit entries hold the same address. */
async function listFormerUsers(db: Reader, user: Stored<UserRow>): Promise<Stored<UserRow>[]> {
  const ids = new Set<string>()
  for (const { earlier_account_id: earlierId } of await listAccounts(db, user.id)) {
    const earlier = earlierId && await db.get(accounts, earlierId)
    if (earlier) ids.add(earlier.user_id)
  }
  const merges = { equal: [null, user.id, 'account.reclaimed'] }
  for (const entry of await db.list(auditLog.index.by_workspace_actor_action, merges, MAX_ACCOUNTS_PER_USER)) {
    ids.add(JSON.parse(entry.before_state!).userId)
  }
  ids.delete(user.id)

  const found = await Promise.all([...ids].map(id => requireUser(db, id)))
  // One whom the operator has brought back is somebody's account again.
  return found.filter(former => former.deactivated_at !== null && former.erased_at === null)
}

async function cutOff(db: Writer, actor: AdminActor, user: Stored<UserRow>): Promise<void> {
  const noProfile = { email: null, display_name: null }
  await db.patch(users, user.id, {
    ...noProfile,
    last_workspace_id: null,
    suspended_at: null,
    deactivated_at: db.nowMs,
    erased_at: db.nowMs,
    second_factor_since: null,
    invitation_epoch: user.invitation_epoch + 1,
  })
  await replaceSearchTerms(db, user.id, noProfile)
  for (const { id } of await listGrants(db, user.id)) await db.delete(grants, id)
  // Their addresses stay until the last batch, since other rows are found by them.
  for (const { id } of await listAccounts(db, user.id)) await db.patch(accounts, id, { display_name: null, deactivated_at: db.nowMs })
  await db.insert(erasures, { user_id: user.id, actor_user_id: 'userId' in actor ? actor.userId : null })
  await recordAudit(db, actor, { action: 'user.erased', target: ['user', user.id], before: { status: statusOf(user) } })
}

export async function listPendingErasures(db: Reader): Promise<string[]> {
  return (await db.list(creationOrder(erasures), {}, MAX_PENDING_LISTED)).map(erasure => erasure.user_id)
}

export async function findPendingErasure(db: Reader, userId: string): Promise<PendingErasure | null> {
  if (!await findFirst(db, erasures.index.by_user, userId)) return null
  return { userId, accounts: (await listAccounts(db, userId)).map(keyOf) }
}

function keyOf(account: AccountRow): AccountKey {
  return { provider: account.provider, providerUserId: account.provider_user_id }
}

/** Whatever is done leaves the index that found it, so any instance can go on from here after a crash. */
export async function purgeUser(db: Writer, userId: string): Promise<{ isDone: boolean }> {
  const erasure = await findFirst(db, erasures.index.by_user, userId)
  if (!erasure) return { isDone: true }
  const actor = erasure.actor_user_id === null ? OPERATOR : { userId: erasure.actor_user_id }

  const memberships = await db.list(members.index.by_user, { equal: [userId] }, MEMBERSHIPS_PER_BATCH)
  for (const member of memberships) await endMembership(db, actor, member)
  if (memberships.length > 0) return { isDone: false }

  for (const index of [apiKeys.index.by_user, invitations.index.by_sender] as Index<unknown>[]) {
    const rows = await db.list(index, { equal: [userId] }, ROWS_PER_BATCH)
    for (const { id } of rows) await db.delete(index.table, id)
    if (rows.length > 0) return { isDone: false }
  }

  // The rows stay: their numbers keep old invitations from bringing other people back.
  const named = await db.list(departures.index.by_user_name, { equal: [userId], from: '' }, ROWS_PER_BATCH)
  for (const { id } of named) await db.patch(departures, id, { display_name: null })
  if (named.length > 0) return { isDone: false }

  const ownAccounts = await listAccounts(db, userId)
  // Otherwise anyone could cancel a stranger's invitations, by signing up with their address and erasing the account.
  const emails = ownAccounts.flatMap(({ email, email_verified_at: verifiedAt }) => email !== null && verifiedAt !== null ? [email] : [])
  if (!(await eraseFromAudit(db, { userId, emails })).isDone) return { isDone: false }

  for (const account of ownAccounts) await deleteAccount(db, account)
  return { isDone: true }
}

async function endMembership(db: Writer, actor: AdminActor, member: Stored<MemberRow>): Promise<void> {
  const { workspace_id: workspaceId, user_id: userId } = member
  await deleteMember(db, member)
  const workspace = await findWorkspace(db, workspaceId)
  if (!workspace) return

  if (!await findFirst(db, members.index.by_workspace, workspaceId)) {
    const name = ERASED_WORKSPACE_NAME
    await db.patch(workspaces, workspaceId, { name, deleted_at: db.nowMs })
    return recordAudit(db, actor, { action: 'workspace.deleted', target: ['workspace', workspaceId], workspaceId, before: { name } })
  }
  // If the other owner has been suspended since the cut-off, an administrator appoints one.
  const heir = workspace.owner_user_id === userId ? await findActiveOwner(db, workspaceId) : undefined
  if (heir) await db.patch(workspaces, workspaceId, { owner_user_id: heir.user_id })
  await recordAudit(db, actor, {
    action: 'user.erased',
    target: ['user', userId],
    workspaceId,
    before: describeRole(workspace, member.role),
  })
}

async function deleteAccount(db: Writer, account: Stored<AccountRow>): Promise<void> {
  const block = await findFirst(db, blocks.index.by_identity, account.provider, account.provider_user_id)
  if (block) await db.delete(blocks, block.id)
  await db.delete(accounts, account.id)
  await markErasedIdentity(db, keyOf(account))
}

export async function finishErasure(db: Writer, userId: string): Promise<null> {
  const erasure = await findFirst(db, erasures.index.by_user, userId)
  if (!erasure) return null
  await db.delete(erasures, erasure.id)
  db.emit({ name: 'auth.user:action:erased', payload: { userId } })
  return null
}
