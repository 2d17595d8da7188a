import { OWN_ROLE_PREFIX } from '../shared/access/own-roles'
import type { OwnRole } from '../shared/access/own-roles'
import { listRoles } from '../shared/access/roles'
import type { Role } from '../shared/access/roles'
import type { AuditState } from '../shared/audit'
import { err } from '../shared/errors'
import { parseRoleName, parseRolePermissions, passesFor } from '../shared/fields'
import { inEnglish } from '../shared/messages/english'
import { MAX_OWN_ROLES } from '../shared/team'
import type { InWorkspace, RoleForm } from '../shared/team'
import { recordAudit } from './audit'
import { releaseRoleFromInvitations, revokeInvitationsOutgrown } from './invitations'
import { findWorkspace, ownRolesOf, requireMembership, requireRoleCovers } from './membership'
import type { ActingMembership } from './membership'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { members, workspaces } from './tables'
import type { WorkspaceRow } from './tables'

export async function listOwnRoles(db: Reader, workspaceId: string): Promise<OwnRole[]> {
  const workspace = await findWorkspace(db, workspaceId)
  return workspace ? ownRolesOf(workspace).sort((a, b) => a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1) : []
}

/** People pick a role by its name, so a "Viewer" that can write would be handed out by mistake. */
function requireFreeName(workspace: WorkspaceRow, { id, name }: OwnRole): void {
  const taken = [...listRoles(), ...ownRolesOf(workspace).filter(other => other.id !== id).map(other => other.name)]
  if (taken.some(other => passesFor(name, other))) throw err('ERR_CONFLICT', inEnglish('error.roleNameTaken'))
}

/** Changing a role changes each member who has it, so it takes all that the role holds. */
function requireChangeable(manager: ActingMembership, roleId: string): OwnRole {
  const role = ownRolesOf(manager.workspace).find(({ id }) => id === roleId)
  if (!role) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchRole'))
  requireRoleCovers(manager, role)
  return role
}

/** Puts one role in place, or with null removes it. The others stay as they are stored. */
async function saveRole(db: Writer, workspace: Stored<WorkspaceRow>, id: Role, role: OwnRole | null): Promise<Stored<WorkspaceRow>> {
  const others = (JSON.parse(workspace.own_roles) as OwnRole[]).filter(other => other.id !== id)
  const change = { own_roles: JSON.stringify(role ? [...others, role] : others) }
  await db.patch(workspaces, workspace.id, change)
  return { ...workspace, ...change }
}

/** Random, so that no token, policy or other workspace can mean another role by it. It is no secret. */
function createRoleId(): Role {
  const digits = Array.from({ length: 32 }, () => Math.floor(Math.random() * 16).toString(16))
  return `${OWN_ROLE_PREFIX}${digits.join('')}` as Role
}

function auditStateOf({ name, permissions }: OwnRole): AuditState {
  return { roleName: name, permissions: permissions.join(' ') }
}

export async function createOwnRole(db: Writer, { actor, workspaceId, ...form }: InWorkspace & RoleForm): Promise<OwnRole> {
  const manager = await requireMembership(db, actor, workspaceId, 'users.manage')
  const { workspace } = manager
  const id = createRoleId()
  const role = { id, name: parseRoleName(form.name), permissions: parseRolePermissions(form.permissions) }
  requireRoleCovers(manager, role)
  requireFreeName(workspace, role)
  if (ownRolesOf(workspace).length >= MAX_OWN_ROLES) throw err('ERR_LIMIT', inEnglish('error.tooManyRoles', { max: MAX_OWN_ROLES }))

  await saveRole(db, workspace, id, role)
  await recordAudit(db, actor, { action: 'role.created', target: ['role', id], workspaceId, after: auditStateOf(role) })
  return role
}

export async function changeOwnRole(db: Writer, input: InWorkspace & Partial<RoleForm> & { roleId: string }): Promise<OwnRole> {
  const { actor, workspaceId } = input
  const manager = await requireMembership(db, actor, workspaceId, 'users.manage')
  const former = requireChangeable(manager, input.roleId)
  const { id } = former
  const role = {
    id,
    name: parseRoleName(input.name ?? former.name),
    permissions: parseRolePermissions(input.permissions ?? former.permissions),
  }
  requireRoleCovers(manager, role)
  if (role.name !== former.name) requireFreeName(manager.workspace, role)

  // Saved even if nothing seems to change, which drops any permission that is no longer declared.
  const workspace = await saveRole(db, manager.workspace, id, role)
  const [before, after] = [auditStateOf(former), auditStateOf(role)]
  if (JSON.stringify(before) === JSON.stringify(after)) return role
  await recordAudit(db, actor, { action: 'role.changed', target: ['role', id], workspaceId, before, after })
  await revokeInvitationsOutgrown(db, actor, workspace, id)
  return role
}

export async function deleteOwnRole(db: Writer, { actor, workspaceId, roleId }: InWorkspace & { roleId: string }): Promise<null> {
  const manager = await requireMembership(db, actor, workspaceId, 'users.manage')
  const role = requireChangeable(manager, roleId)
  if (await findFirst(db, members.index.by_workspace_role, workspaceId, role.id)) {
    throw err('ERR_CONFLICT', inEnglish('error.roleInUse'))
  }
  await releaseRoleFromInvitations(db, actor, workspaceId, role.id)
  await saveRole(db, manager.workspace, role.id, null)
  await recordAudit(db, actor, { action: 'role.deleted', target: ['role', role.id], workspaceId, before: auditStateOf(role) })
  return null
}
