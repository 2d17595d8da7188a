import {
  findHeldRole,
  heldRoleCovers,
  isOwnRoleId,
  labelOfRole,
  nameOfRole,
  permissionsGivenBy,
  roleGives,
} from '../shared/access/own-roles'
import type { HeldRole, OwnRole, RoleLabel } from '../shared/access/own-roles'
import { isWorkspacePermission } from '../shared/access/roles'
import type { Role, WorkspacePermission } from '../shared/access/roles'
import { err, needsPersonError, notAMemberError } from '../shared/errors'
import { parseRole, unknownRoleError } from '../shared/fields'
import { inEnglish } from '../shared/messages/english'
import type { Actor } from '../shared/people'
import type { WorkspaceSummary } from '../shared/team'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { apiKeys, members, workspaces } from './tables'
import type { ApiKeyRow, MemberRow, UserRow, WorkspaceRow } from './tables'
import { requireActiveUser } from './users'

export const MAX_WORKSPACES_PER_USER = 1000

export interface Membership {
  workspace: Stored<WorkspaceRow>
  member: Stored<MemberRow>
}

/** The membership of whoever makes a write. */
export interface ActingMembership extends Membership {
  user: Stored<UserRow>
  /** Set if they act through an API key. */
  scopes?: WorkspacePermission[]
}

export function ownRolesOf(workspace: WorkspaceRow): OwnRole[] {
  const stored: OwnRole[] = JSON.parse(workspace.own_roles)
  return stored.map(role => ({ ...role, permissions: role.permissions.filter(isWorkspacePermission) }))
}

export function roleIn(workspace: WorkspaceRow | null, role: string): HeldRole {
  return workspace && isOwnRoleId(role) ? findHeldRole(role, ownRolesOf(workspace)) : { role }
}

export const roleOf = ({ workspace, member }: Membership): HeldRole => roleIn(workspace, member.role)

/** Also what an audit entry keeps of a role, which so stays readable after the role is renamed or deleted. */
export function describeRole(workspace: WorkspaceRow | null, role: Role): RoleLabel & Record<string, string> {
  return { ...labelOfRole(roleIn(workspace, role)) }
}

/** A declared role, or one of this workspace's own. */
export function parseRoleIn(workspace: WorkspaceRow, typed: unknown): Role {
  const role = parseRole(typed)
  if (isOwnRoleId(role) && !roleIn(workspace, role).ownRole) throw unknownRoleError()
  return role
}

export function summarize({ workspace, member }: Membership): WorkspaceSummary {
  return { id: workspace.id, name: workspace.name, ...describeRole(workspace, member.role) }
}

/** Every way into a workspace passes here, which is what makes a deleted one unreachable before it is purged. */
export async function findWorkspace(db: Reader, workspaceId: string): Promise<Stored<WorkspaceRow> | null> {
  const workspace = await db.get(workspaces, workspaceId)
  return workspace?.deleted_at === null ? workspace : null
}

/** In two goes: a Convex function may have at most 1,000 reads under way. */
async function findWorkspacesOf(db: Reader, rows: MemberRow[]): Promise<(Stored<WorkspaceRow> | null)[]> {
  function findAll(some: MemberRow[]): Promise<(Stored<WorkspaceRow> | null)[]> {
    return Promise.all(some.map(member => findWorkspace(db, member.workspace_id)))
  }
  const half = MAX_WORKSPACES_PER_USER / 2
  return [...await findAll(rows.slice(0, half)), ...await findAll(rows.slice(half))]
}

export async function findMembership(db: Reader, userId: string, workspaceId: string): Promise<Membership | null> {
  const workspace = await findWorkspace(db, workspaceId)
  const member = workspace && await findFirst(db, members.index.by_workspace_user, workspace.id, userId)
  return member && { workspace, member }
}

export async function listMemberships(db: Reader, userId: string, limit: number = MAX_WORKSPACES_PER_USER): Promise<Membership[]> {
  const rows = await db.list(members.index.by_user, { equal: [userId] }, limit)
  return (await findWorkspacesOf(db, rows)).flatMap((workspace, at) => workspace ? [{ workspace, member: rows[at]! }] : [])
}

export async function findFirstMembership(db: Reader, userId: string): Promise<Membership | null> {
  // The whole list is read only while the oldest membership awaits its purge.
  return (await listMemberships(db, userId, 1))[0] ?? (await listMemberships(db, userId))[0] ?? null
}

/** The recheck inside a write: the role that `can()` saw may have changed since. */
export async function requireMembership(
  db: Reader,
  actor: Actor,
  workspaceId: string,
  permission?: WorkspacePermission,
): Promise<ActingMembership> {
  const user = await requireActiveUser(db, actor)
  const membership = await findMembership(db, user.id, workspaceId)
  if (!membership) throw notAMemberError()
  if (permission !== undefined) requireRoleAllows(membership, permission)
  if (actor.keyId === undefined) return { ...membership, user }
  return { ...membership, user, scopes: await requireKeyAllows(db, actor.keyId, workspaceId, permission) }
}

export function requireRoleAllows(membership: Membership, permission: WorkspacePermission): void {
  const held = roleOf(membership)
  if (!roleGives(held, permission)) throw err('ERR_FORBIDDEN', inEnglish('denial.role', { role: nameOfRole(held), permission }))
}

export function scopesOf(key: ApiKeyRow): WorkspacePermission[] {
  return key.scopes.split(' ') as WorkspacePermission[]
}

export async function requireKeyScopes(db: Reader, keyId: string, workspaceId: string): Promise<WorkspacePermission[]> {
  const key = await db.get(apiKeys, keyId)
  if (!key) throw err('ERR_UNAUTHENTICATED', inEnglish('error.keyRevoked'))
  if (key.workspace_id !== workspaceId) throw notAMemberError()
  return scopesOf(key)
}

/** What any member may do without a permission, a key may not: it has only its scopes. */
async function requireKeyAllows(
  db: Reader,
  keyId: string,
  workspaceId: string,
  permission?: WorkspacePermission,
): Promise<WorkspacePermission[]> {
  const scopes = await requireKeyScopes(db, keyId, workspaceId)
  if (permission === undefined || !scopes.includes(permission)) throw needsPersonError()
  return scopes
}

export function refuseKey(actor: Actor): void {
  if (actor.keyId !== undefined) throw needsPersonError()
}

/** Nobody gives a role, or acts on a member who has one, with a permission that they lack. A key lacks all but its scopes. */
export function requireRoleCovers(acting: ActingMembership, given: Role | OwnRole): void {
  const { workspace, scopes } = acting
  const held = roleOf(acting)
  const other = typeof given === 'string' ? roleIn(workspace, given) : { role: given.id, ownRole: given }
  const role = nameOfRole(other)
  if (!heldRoleCovers(held, other)) throw err('ERR_FORBIDDEN', inEnglish('error.roleAboveOwn', { role, ownRole: nameOfRole(held) }))
  const missing = scopes && permissionsGivenBy(other).find(permission => !scopes.includes(permission))
  if (missing) throw err('ERR_FORBIDDEN', inEnglish('error.roleAboveKey', { role, permission: missing }), { tags: { deniedBy: 'scope' } })
}

/** What only an owner may do takes all that an owner holds. */
export function requireOwner(acting: ActingMembership, refusal: string): void {
  if (acting.member.role !== 'owner') throw err('ERR_FORBIDDEN', refusal)
  requireRoleCovers(acting, 'owner')
}

export async function addMember(db: Writer, workspaceId: string, userId: string, role: Role): Promise<Stored<MemberRow>> {
  await makeRoomForMembership(db, userId)
  return db.insert(members, { workspace_id: workspaceId, user_id: userId, role, created_at: db.nowMs })
}

export async function makeRoomForMembership(db: Writer, userId: string): Promise<void> {
  const current = await db.list(members.index.by_user, { equal: [userId] }, MAX_WORKSPACES_PER_USER)
  if (current.length < MAX_WORKSPACES_PER_USER) return
  const unpurged = current[(await findWorkspacesOf(db, current)).indexOf(null)]
  if (!unpurged) throw err('ERR_LIMIT', inEnglish('error.tooManyWorkspaces', { max: MAX_WORKSPACES_PER_USER }))
  await db.delete(members, unpurged.id)
}
