import type { Resolution, ResolveRequest } from '../shared/resolution'
import { ensureAccount, findAccount, listAccounts } from './accounts'
import { isErasedIdentity } from './erased-identities'
import { listGranted } from './grants'
import { findFirstMembership, findMembership, roleOf } from './membership'
import type { Membership } from './membership'
import { policiesOf } from './policies'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { changesProfile } from './profile'
import { isSignedOut } from './sessions'
import { auditLog, users } from './tables'
import type { AccountRow, UserRow } from './tables'
import { requireUser, statusOf } from './users'
import { ensureMembership } from './workspaces'

export async function resolve(db: Reader, request: ResolveRequest): Promise<Resolution | null> {
  if (await isSignedOut(db, request.signOutId)) return { status: 'deactivated' }
  const account = await findAccount(db, request)
  const refusal = await refuseNewcomer(db, request, account)
  if (refusal || !account) return refusal
  if (account.deactivated_at === null && changesProfile(account, request)) return null
  return resolveAccount(db, account, request.workspaceId)
}

export async function provision(db: Writer, request: ResolveRequest): Promise<Resolution> {
  if (await isSignedOut(db, request.signOutId)) return { status: 'deactivated' }
  const refusal = await refuseNewcomer(db, request, await findAccount(db, request))
  if (refusal) return refusal
  const account = await ensureAccount(db, request)
  const user = await requireUser(db, account.user_id)
  if (statusOf(user) === 'active') await ensureMembership(db, user)
  return await resolveAccount(db, account, request.workspaceId) ?? { status: 'not-a-member' }
}

/** Null if the identity is already in, or may simply be let in. */
async function refuseNewcomer(db: Reader, request: ResolveRequest, account: AccountRow | null): Promise<Resolution | null> {
  if (!account && await isErasedIdentity(db, request)) return { status: 'deactivated', newcomer: 'erased' }
  if (!request.isByInvitation) return null
  return !account || await hasOnlyProvedAddress(db, account) ? { status: 'deactivated', newcomer: 'not-invited' } : null
}

/**
 * A reset gives a user to whoever holds an address, and nobody has invited them. They are in once they take the earlier
 * account back, or use a link. A link, like a first workspace on an open site, leaves an audit entry for good.
 */
async function hasOnlyProvedAddress(db: Reader, account: AccountRow): Promise<boolean> {
  if (!account.earlier_account_id || account.deactivated_at !== null) return false
  return await findFirst(db, auditLog.index.by_actor, account.user_id) === null
}

export async function resolveMember(db: Reader, { userId, workspaceId }: { userId: string, workspaceId: string }): Promise<Resolution> {
  const user = await db.get(users, userId)
  const live = user ? (await listAccounts(db, user.id)).filter(account => account.deactivated_at === null) : []
  // With no sign-in to go by, the profile is that of the account which the user's own row mirrors.
  const account = live.findLast(({ email }) => email === user?.email) ?? live.at(-1)
  if (!account) return { status: user ? 'deactivated' : 'not-a-member' }
  return await resolveAccount(db, account, workspaceId) ?? { status: 'not-a-member' }
}

async function resolveAccount(db: Reader, account: AccountRow, namedWorkspaceId?: string): Promise<Resolution | null> {
  const user = await requireUser(db, account.user_id)
  if (user.erased_at !== null) return { status: 'deactivated', newcomer: 'erased' }
  if (account.deactivated_at !== null || user.deactivated_at !== null) return { status: 'deactivated' }
  if (user.suspended_at !== null) return { status: 'suspended' }

  // A named workspace never falls back to another: the caller would act in the wrong one.
  const membership = namedWorkspaceId === undefined
    ? await findUsualMembership(db, user)
    : await findMembership(db, user.id, namedWorkspaceId)
  if (!membership) return namedWorkspaceId === undefined ? null : { status: 'not-a-member' }

  const { ownRole } = roleOf(membership)
  return {
    status: 'resolved',
    user: {
      id: user.id,
      email: account.email ?? undefined,
      emailVerified: account.email_verified_at !== null,
      displayName: account.display_name ?? undefined,
    },
    workspace: { id: membership.workspace.id, name: membership.workspace.name },
    role: membership.member.role,
    ...ownRole && { ownRole },
    capabilities: await listGranted(db, user.id),
    policies: policiesOf(membership.workspace),
    ...user.second_factor_since !== null && { secondFactorSinceMs: user.second_factor_since },
  }
}

async function findUsualMembership(db: Reader, user: Stored<UserRow>): Promise<Membership | null> {
  const chosen = user.last_workspace_id === null ? null : await findMembership(db, user.id, user.last_workspace_id)
  return chosen ?? findFirstMembership(db, user.id)
}
