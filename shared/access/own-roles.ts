// A member's role is declared by the app, or is one of the workspace's own. These functions take either.
import { isWorkspacePermission, permissionsOf, roleAllows, roleCovers } from './roles'
import type { Role, WorkspacePermission } from './roles'

export interface OwnRole {
  /** Used wherever a role is. */
  readonly id: Role
  readonly name: string
  readonly permissions: readonly WorkspacePermission[]
}

/** A role with its definition, if it is a workspace's own. A session is one. */
export interface HeldRole {
  readonly role: string
  readonly ownRole?: OwnRole
}

/** A role as it is shown. `roleName` is set for a workspace's own. */
export interface RoleLabel {
  role: Role
  roleName?: string
}

/** No declared name has a tilde. */
export const OWN_ROLE_PREFIX = 'own~'

export function isOwnRoleId(role: unknown): role is Role {
  return typeof role === 'string' && /^own~[\da-f]{32}$/.test(role)
}

/** A session that was copied with another role must not keep the permissions of the first. */
function ownRoleOf({ role, ownRole }: HeldRole): OwnRole | undefined {
  return ownRole?.id === role ? ownRole : undefined
}

export function findHeldRole(role: string, ownRoles: readonly OwnRole[]): HeldRole {
  return { role, ownRole: ownRoles.find(({ id }) => id === role) }
}

/** A permission that is no longer declared gives nothing. */
export function roleGives(held: HeldRole, permission: string): boolean {
  const own = ownRoleOf(held)
  return own ? isWorkspacePermission(permission) && own.permissions.includes(permission) : roleAllows(held.role, permission)
}

export function permissionsGivenBy(held: HeldRole): WorkspacePermission[] {
  return ownRoleOf(held)?.permissions.filter(isWorkspacePermission) ?? permissionsOf(held.role)
}

/** Whether `held` gives all that `other` does. An owner can do more than any permissions say, so an own role never reaches one. */
export function heldRoleCovers(held: HeldRole, other: HeldRole): boolean {
  if (ownRoleOf(held) && roleCovers(other.role, 'owner')) return false
  return permissionsGivenBy(other).every(permission => roleGives(held, permission))
}

export function labelOfRole(held: HeldRole): RoleLabel {
  const own = ownRoleOf(held)
  return own ? { role: own.id, roleName: own.name } : { role: held.role as Role }
}

export const nameOfRole = (held: HeldRole): string => ownRoleOf(held)?.name ?? held.role
