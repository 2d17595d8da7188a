import { BUILT_IN_ACCESS } from './declaration'
import type { AccessDeclaration, Capability, Permission, Role, WorkspacePermission } from './declaration'
import { installKinds } from './kinds'

export type { Capability, Permission, Role, WorkspacePermission } from './declaration'

// Maps and sets, so that a name like `constructor` finds nothing.
interface Table {
  permissions: Map<string, string>
  capabilities: Map<string, string>
  roles: Map<string, ReadonlySet<string>>
}

function buildTable(added: AccessDeclaration): Table {
  const permissions = new Map(Object.entries({ ...BUILT_IN_ACCESS.permissions, ...added.permissions }))
  const roles = new Map<string, ReadonlySet<string>>([['owner', new Set(permissions.keys())]])
  for (const [role, held] of [...Object.entries(BUILT_IN_ACCESS.roles), ...Object.entries(added.roles ?? {})]) {
    const declared = held.filter(permission => permissions.has(permission))
    roles.set(role, new Set([...roles.get(role) ?? [], ...declared]))
  }
  const capabilities = new Map(Object.entries({ ...BUILT_IN_ACCESS.capabilities, ...added.capabilities }))
  return { permissions, roles, capabilities }
}

let table = buildTable({})

/** Puts an app's declaration in force, in place of any earlier one. Until then its names are unknown, and so denied. */
export function installAccess(declaration: AccessDeclaration): void {
  table = buildTable(declaration)
  installKinds(declaration.resources)
}

export const listRoles = (): Role[] => [...table.roles.keys()] as Role[]
export const listWorkspacePermissions = (): WorkspacePermission[] => [...table.permissions.keys()] as WorkspacePermission[]
export const listCapabilities = (): Capability[] => [...table.capabilities.keys()] as Capability[]
export const listPermissions = (): Permission[] => [...listWorkspacePermissions(), ...listCapabilities()]

export const isRole = (name: string): name is Role => table.roles.has(name)
export const isWorkspacePermission = (name: string): name is WorkspacePermission => table.permissions.has(name)
export const isCapability = (name: string): name is Capability => table.capabilities.has(name)
export const isPermission = (name: string): name is Permission => isWorkspacePermission(name) || isCapability(name)

export function labelOfPermission(permission: Permission): string {
  return table.permissions.get(permission) ?? table.capabilities.get(permission) ?? permission
}

/** A stored role that is no longer declared allows nothing. */
export function roleAllows(role: string, permission: string): boolean {
  return table.roles.get(role)?.has(permission) ?? false
}

export function permissionsOf(role: string): WorkspacePermission[] {
  return [...table.roles.get(role) ?? []] as WorkspacePermission[]
}

/** Whether `role` has every permission of `other`. */
export function roleCovers(role: string, other: string): boolean {
  return permissionsOf(other).every(permission => roleAllows(role, permission))
}

export function grantsAllow(grants: readonly string[], capability: Capability): boolean {
  return grants.includes(capability) || grants.includes('deployment.admin')
}
