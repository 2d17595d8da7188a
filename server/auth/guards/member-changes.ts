// The store compares roles and scopes inside each write. Only the server can ask policies, so it adds these checks before one.
import type { H3Event } from 'h3'
import { can } from '../../../shared/access/can'
import { ACCESS_REMOVAL, isWithinReach } from '../../../shared/access/decision'
import type { AccessDecision } from '../../../shared/access/decision'
import { explainDenial } from '../../../shared/access/explain-denial'
import { findHeldRole, heldRoleCovers, isOwnRoleId, permissionsGivenBy } from '../../../shared/access/own-roles'
import type { HeldRole } from '../../../shared/access/own-roles'
import { scopeOf } from '../../../shared/access/request-scope'
import type { RequestFacts } from '../../../shared/access/request-scope'
import type { Role, WorkspacePermission } from '../../../shared/access/roles'
import type { OwnerlessWorkspace } from '../../../shared/administration'
import { err } from '../../../shared/errors'
import { unknownRoleError } from '../../../shared/fields'
import { inEnglish } from '../../../shared/messages/english'
import { wasUnchecked } from '../../../shared/policies/judge'
import { scopeToRequest } from '../../../shared/policies/scoped-session'
import type { AuthenticatedSession } from '../../../shared/session'
import { useWorkspaceStore } from '../stores/selected'
import { findMemberStanding } from './on-behalf'
import type { SupposedSignIn } from './on-behalf'
import { assertCan, assertCanHandOut } from './require'

/** What an owner needs to keep a workspace going: to change its policies, and to remove people. */
const MANAGING: readonly WorkspacePermission[] = ['plugins.manage', 'users.manage']
const WORKSPACES_ASKED_AT_ONCE = 10

/** A member as if they had made the caller's request in person, and with `role` if one is given. Null if they cannot sign in. */
async function standInFor(
  caller: AuthenticatedSession,
  userId: string,
  signIn: SupposedSignIn,
  role?: Role,
): Promise<AuthenticatedSession | null> {
  const standing = await findMemberStanding(userId, caller.workspace.id, signIn)
  if (!standing) return null
  const session = { ...standing.session, role: role ?? standing.session.role }
  return scopeToRequest({ ...standing, session }, { ...scopeOf(caller).context.request, credential: 'session' })
}

function decideForRemoval(session: AuthenticatedSession, permission: WorkspacePermission): AccessDecision {
  return can(session, permission, permission === 'users.manage' ? ACCESS_REMOVAL : undefined)
}

/** Only a workspace's own role costs a read. Null if the workspace has no such one. */
async function findRole({ workspace }: AuthenticatedSession, role: string): Promise<HeldRole | null> {
  if (!isOwnRoleId(role)) return { role }
  const found = findHeldRole(role, await (await useWorkspaceStore()).listOwnRoles?.(workspace.id) ?? [])
  return found.ownRole ? found : null
}

async function requireRole(session: AuthenticatedSession, role: string): Promise<HeldRole> {
  const found = await findRole(session, role)
  if (!found) throw unknownRoleError()
  return found
}

export async function assertCanHandOutRole(event: H3Event, session: AuthenticatedSession, role: string): Promise<void> {
  assertCanHandOut(event, session, permissionsGivenBy(await requireRole(session, role)))
}

/** For changing or deleting one of the workspace's own roles, which takes all that it holds. */
export async function assertMayChangeRole(event: H3Event, session: AuthenticatedSession, roleId: string): Promise<void> {
  const ownRole = (await findRole(session, roleId))?.ownRole
  if (!ownRole) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchRole'))
  assertCanHandOut(event, session, ownRole.permissions)
}

/**
 * Nobody changes a member who holds more than they do. What a policy denies to both, as `read-only` does, is no obstacle.
 * `newRole` is null for a removal.
 */
export async function assertMayChangeMember(
  event: H3Event,
  session: AuthenticatedSession,
  userId: string,
  newRole: Role | null,
): Promise<void> {
  const oldRole = await (await useWorkspaceStore()).getWorkspaceRole({ userId, workspaceId: session.workspace.id })
  const held = oldRole && await findRole(session, oldRole)
  const given = newRole && await requireRole(session, newRole)
  if (given && !(held && heldRoleCovers(held, given))) {
    assertCan(event, session, 'users.manage')
    assertCanHandOut(event, session, permissionsGivenBy(given))
  }

  const lacking = (held ? permissionsGivenBy(held) : []).filter(permission => !decideForRemoval(session, permission).allowed)
  // They hold whatever a better sign-in would give them, since that is up to them alone.
  const bestSignIn = { authenticatedAt: new Date(), hasSecondFactor: true }
  const member = lacking.length > 0 ? await standInFor(session, userId, bestSignIn) : null
  for (const permission of member ? lacking : []) {
    const theirs = decideForRemoval(member!, permission)
    if (theirs.allowed || wasUnchecked(theirs)) assertCan(event, session, permission)
  }
}

/** For an owner who is about to stop being one. `heirId` is the member who becomes an owner in the same step. */
export async function refuseOrphaning(session: AuthenticatedSession, heirId?: string): Promise<void> {
  const denial = session.role === 'owner' ? await findHeirsDenial(session, heirId) : undefined
  if (denial) throw err('ERR_LOCKOUT', inEnglish('error.locksOutHeir', { reason: explainDenial(denial) }))
}

/** Undefined if another owner can manage the workspace. With no other owner at all, the store gives its own answer. */
async function findHeirsDenial(session: AuthenticatedSession, heirId?: string): Promise<AccessDecision | undefined> {
  // Whoever cannot manage it now leaves it no worse, and must be free to go.
  const needed = MANAGING.filter(permission => isWithinReach(decideForRemoval(session, permission)))
  const owners = await (await useWorkspaceStore()).listActiveOwners?.(session.workspace.id) ?? []
  let denial: AccessDecision | undefined

  for (const userId of new Set([...heirId ? [heirId] : [], ...owners])) {
    const heir = userId === session.user.id ? null : await standInFor(session, userId, 'last-seen', 'owner')
    if (!heir) continue
    const obstacle = needed.map(permission => decideForRemoval(heir, permission)).find(({ allowed }) => !allowed)
    if (!obstacle) return undefined
    denial ??= obstacle
  }
  return denial
}

/**
 * The workspaces that a user's erasure would leave to owners whom a policy denies. One counts only if the user can put
 * that right, by changing its policies or its members, so that no policy keeps anyone from erasing their account.
 */
export async function listLockedByErasure(userId: string, request: RequestFacts): Promise<OwnerlessWorkspace[]> {
  const store = await useWorkspaceStore()

  async function wouldLock(workspaceId: string): Promise<boolean> {
    const owners = await store.listActiveOwners?.(workspaceId) ?? []
    const standing = owners.length > 1 ? await findMemberStanding(userId, workspaceId, 'last-seen') : null
    if (!standing) return false
    const session = await scopeToRequest(standing, request)
    const canMend = MANAGING.every(permission => decideForRemoval(session, permission).allowed)
    return canMend && await findHeirsDenial(session) !== undefined
  }

  const owned = (await store.listUserWorkspaces(userId)).filter(({ role }) => role === 'owner')
  const locked: OwnerlessWorkspace[] = []
  for (let at = 0; at < owned.length; at += WORKSPACES_ASKED_AT_ONCE) {
    const batch = owned.slice(at, at + WORKSPACES_ASKED_AT_ONCE)
    const verdicts = await Promise.all(batch.map(({ id }) => wouldLock(id)))
    locked.push(...batch.filter((_workspace, index) => verdicts[index]).map(({ id, name }) => ({ id, name })))
  }
  return locked
}

/** An invitation carries its sender's authority, so it waits while a policy denies them inviting. Gives the reason, if one does. */
export async function findJoiningObstacle(request: RequestFacts, workspaceId: string, senderId: string): Promise<string | null> {
  // Their sign-in was recent when they sent it, if that was asked, and must not have to stay so.
  const standing = await findMemberStanding(senderId, workspaceId, 'last-seen')
  if (!standing) return null // the store refuses it
  // The sender's network is not known, and the joiner meets that policy with each request of their own.
  const { 'ip-allowlist': _network, ...policies } = standing.policies
  const decision = can(await scopeToRequest({ ...standing, policies }, request), 'users.manage')
  if (decision.allowed) return null
  // Any other policy's message is about the sender, and for their eyes.
  const obstacle = decision.deniedBy === 'read-only' ? explainDenial(decision) : inEnglish('error.senderDenied')
  return inEnglish('error.tryLater', { obstacle })
}
