// Anyone can sign up with another's address. So whoever first proves it starts as a new user, whom no earlier key,
// invitation, membership, grant or token names. Only their own word joins the two.
import { heldRoleCovers } from '../shared/access/own-roles'
import type { EarlierAccount } from '../shared/earlier-account'
import { err, suspendedError } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import type { AccountKey } from '../shared/people'
import { ensureAccount, findAccount, listAccounts, setAccountBlocked, updateDeactivation } from './accounts'
import { MAX_KEYS_PER_MEMBER } from './api-keys'
import { recordAudit } from './audit'
import { mergeMembers } from './grantees'
import { listGranted, listGrants } from './grants'
import { MAX_PENDING_INVITATIONS } from './invitations'
import { describeRole, findMembership, listMemberships, makeRoomForMembership, MAX_WORKSPACES_PER_USER, roleIn } from './membership'
import type { Membership } from './membership'
import { toIsoTime } from './paging'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { applyProfile } from './profile'
import { replaceSearchTerms } from './search-terms'
import { accounts, apiKeys, departures, grants, invitations, members, users, workspaces } from './tables'
import type { AccountRow, UserRow } from './tables'
import { MAX_ACCOUNTS_PER_USER, requireActiveUser, requireUser } from './users'

const MAX_WORKSPACES_SHOWN = 20
const MAX_COUNTED = 100

type User = Stored<UserRow>

export async function setAccountAside(db: Writer, input: { account: AccountKey, successor: AccountKey, email: string }): Promise<null> {
  const earlier = await findAccount(db, input.account)
  if (earlier?.deactivated_at !== null || await findAccount(db, input.successor)) return null

  // A block stops every identity, key and invitation of the user, and lifting it loses none of them.
  await setAccountBlocked(db, { ...input.account, isBlocked: true, updatedAtMs: db.nowMs })
  await applyProfile(db, earlier, { email: null })

  const successor = await ensureAccount(db, { ...input.successor, email: input.email, emailVerified: true })
  await db.patch(accounts, successor.id, { earlier_account_id: earlier.id })
  // A reset is no way out of a suspension.
  await db.patch(users, successor.user_id, { suspended_at: (await requireUser(db, earlier.user_id)).suspended_at })
  await recordAudit(db, 'provider', {
    action: 'account.set_aside',
    target: ['user', earlier.user_id],
    after: { userId: successor.user_id },
  })
  return null
}

async function findPair(db: Reader, key: AccountKey): Promise<{ successor: Stored<AccountRow>, earlier: Stored<AccountRow> } | null> {
  const successor = await findAccount(db, key)
  if (successor?.deactivated_at !== null || !successor.earlier_account_id) return null
  const earlier = await db.get(accounts, successor.earlier_account_id)
  return earlier?.deactivated_at === null ? { successor, earlier } : null
}

export async function findEarlierAccount(db: Reader, key: AccountKey): Promise<EarlierAccount | null> {
  const pair = await findPair(db, key)
  if (!pair) return null
  await requireActiveUser(db, { userId: pair.successor.user_id })
  const user = await requireUser(db, pair.earlier.user_id)
  const memberships = await listMemberships(db, user.id)
  return {
    displayName: user.display_name,
    createdAt: toIsoTime(user.created_at),
    capabilities: await listGranted(db, user.id),
    workspaces: await Promise.all(memberships.slice(0, MAX_WORKSPACES_SHOWN).map(membership => describeMembership(db, membership))),
    hasMoreWorkspaces: memberships.length > MAX_WORKSPACES_SHOWN,
    isDeclined: pair.successor.earlier_declined_at !== null,
  }
}

async function describeMembership(db: Reader, { workspace, member }: Membership): Promise<EarlierAccount['workspaces'][number]> {
  const own = { equal: [workspace.id, member.user_id] }
  return {
    name: workspace.name,
    ...describeRole(workspace, member.role),
    otherMembers: (await db.list(members.index.by_workspace, { equal: [workspace.id] }, MAX_COUNTED + 1)).length - 1,
    apiKeys: (await db.list(apiKeys.index.by_workspace_user, own, MAX_COUNTED)).length,
    invitations: (await db.list(invitations.index.by_workspace_sender, own, MAX_COUNTED)).length,
  }
}

export async function answerEarlierAccount(db: Writer, input: { successor: AccountKey, isMine: boolean }): Promise<null> {
  const pair = await findPair(db, input.successor)
  if (!pair) throw err('ERR_NOT_FOUND', inEnglish('error.noEarlierAccount'))
  const { successor, earlier } = pair
  const newUser = await requireActiveUser(db, { userId: successor.user_id })
  if (!input.isMine) {
    await db.patch(accounts, successor.id, { earlier_declined_at: db.nowMs })
    return null
  }

  const earlierUser = await requireUser(db, earlier.user_id)
  if (earlierUser.suspended_at !== null) throw suspendedError()
  await db.patch(accounts, successor.id, { earlier_account_id: null })
  // The operator may have linked the two meanwhile.
  if (newUser.id !== earlierUser.id) await mergeUser(db, newUser, earlierUser)
  await db.patch(accounts, earlier.id, { deactivated_at: db.nowMs })
  await setAccountBlocked(db, {
    provider: earlier.provider,
    providerUserId: earlier.provider_user_id,
    isBlocked: false,
    updatedAtMs: Number.MAX_SAFE_INTEGER,
  })
  await updateDeactivation(db, earlierUser.id)
  const before = { userId: newUser.id }
  await recordAudit(db, { userId: earlierUser.id }, { action: 'account.reclaimed', target: ['user', earlierUser.id], before })
  return null
}

/** The earlier id is the one that stays, since an app's own data is most likely under it. */
async function mergeUser(db: Writer, from: User, into: User): Promise<void> {
  const moving = await listAccounts(db, from.id)
  if (moving.length + (await listAccounts(db, into.id)).length > MAX_ACCOUNTS_PER_USER) {
    throw err('ERR_LIMIT', inEnglish('error.tooManyIdentities', { max: MAX_ACCOUNTS_PER_USER }))
  }
  for (const { id } of moving) await db.patch(accounts, id, { user_id: into.id })
  for (const membership of await listMemberships(db, from.id)) await moveMembership(db, membership, from, into)
  await moveDepartures(db, from, into)

  const held = await listGranted(db, into.id)
  for (const { id, capability } of await listGrants(db, from.id)) {
    if (held.includes(capability)) await db.delete(grants, id)
    else await db.patch(grants, id, { user_id: into.id })
  }

  const profile = { email: from.email, display_name: from.display_name }
  await db.patch(users, into.id, profile)
  await replaceSearchTerms(db, into.id, profile)
  const noProfile = { email: null, display_name: null }
  await db.patch(users, from.id, noProfile)
  await replaceSearchTerms(db, from.id, noProfile)
  await updateDeactivation(db, from.id)
  db.emit({ name: 'auth.user:action:merged', payload: { userId: into.id, formerUserId: from.id } })
}

async function moveMembership(db: Writer, { workspace, member }: Membership, from: User, into: User): Promise<void> {
  const existing = (await findMembership(db, into.id, workspace.id))?.member
  // Ownership is never lost, whatever permissions the other role has.
  const keepsRole = existing && member.role !== 'owner' && heldRoleCovers(roleIn(workspace, existing.role), roleIn(workspace, member.role))
  const role = keepsRole ? existing.role : member.role
  if (existing) await mergeMembers(db, member, existing)
  else await makeRoomForMembership(db, into.id)
  // The row itself changes hands, since shares and group places name it.
  await db.patch(members, (existing ?? member).id, { user_id: into.id, role })
  if (workspace.owner_user_id === from.id) await db.patch(workspaces, workspace.id, { owner_user_id: into.id })

  const own = { equal: [workspace.id, from.id] }
  const keys = await db.list(apiKeys.index.by_workspace_user, own, MAX_KEYS_PER_MEMBER)
  const earlierKeys = await db.list(apiKeys.index.by_workspace_user, { equal: [workspace.id, into.id] }, MAX_KEYS_PER_MEMBER)
  // A removal revokes no more keys than a member can have.
  if (keys.length + earlierKeys.length > MAX_KEYS_PER_MEMBER) {
    throw err('ERR_LIMIT', inEnglish('error.tooManyKeys', { max: MAX_KEYS_PER_MEMBER }))
  }
  for (const { id } of keys) await db.patch(apiKeys, id, { user_id: into.id })

  for (const { id, sender_epoch: epoch } of await db.list(invitations.index.by_workspace_sender, own, MAX_PENDING_INVITATIONS)) {
    if (epoch === from.invitation_epoch) await db.patch(invitations, id, { sender_user_id: into.id, sender_epoch: into.invitation_epoch })
  }
  await recordAudit(db, { userId: into.id }, {
    action: 'account.reclaimed',
    target: ['user', into.id],
    workspaceId: workspace.id,
    before: { userId: from.id, ...describeRole(workspace, member.role) },
    after: describeRole(workspace, role),
  })
}

/** An invitation from before a removal must not work again under the other id. */
async function moveDepartures(db: Writer, from: User, into: User): Promise<void> {
  for (const departure of await db.list(departures.index.by_user, { equal: [from.id] }, MAX_WORKSPACES_PER_USER)) {
    const existing = await findFirst(db, departures.index.by_user, into.id, departure.workspace_id)
    if (existing) await db.patch(departures, existing.id, { number: Math.max(existing.number, departure.number) })
    else await db.patch(departures, departure.id, { user_id: into.id })
  }
}
