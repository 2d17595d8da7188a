import { installKinds } from './kinds'
import type { KindDeclaration } from './kinds'

/** What an app adds, in its `gatehouse.access.ts`. */
export interface AccessDeclaration {
  /** Workspace permissions, each with its label. Owners hold them all. */
  permissions?: Readonly<Record<string, string>>
  /** New roles, or more permissions for `editor` and `viewer`. */
  roles?: Readonly<Record<string, readonly string[]>>
  /** Powers over the deployment, each with its label. Administrators hold them all. */
  capabilities?: Readonly<Record<string, string>>
  /** The kinds of the app's own records that can be judged, listed and shared. */
  resources?: Readonly<Record<string, KindDeclaration>>
}

export const BUILT_IN_ACCESS = {
  /** Each of these reaches one workspace only, `admin.access` too: everybody owns a workspace. */
  permissions: {
    'workspace.read': 'Read content',
    'workspace.write': 'Create and change content',
    'workspace.settings.manage': 'Change settings',
    'users.manage': 'Manage members',
    'plugins.manage': 'Manage policies',
    'admin.access': 'Inspect access and the audit log',
  },
  roles: { editor: ['workspace.read', 'workspace.write'], viewer: ['workspace.read'] },
  /** These are grants in the store, and no workspace role gives one. */
  capabilities: {
    'deployment.admin': 'Administrator',
    'deployment.audit.read': 'Read every audit log',
    'deployment.users.manage': 'Manage users',
  },
} as const satisfies AccessDeclaration

declare global {
  /** Gains `access`, the type of the app's declaration. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface GatehouseRegister {}
}

type AppAccess = GatehouseRegister extends { access: infer Declaration } ? Declaration : unknown
type Names<Kind extends keyof typeof BUILT_IN_ACCESS>
  = | keyof typeof BUILT_IN_ACCESS[Kind]
    | (AppAccess extends Record<Kind, infer Added> ? keyof Added & string : never)

export type WorkspacePermission = Names<'permissions'>
export type Capability = Names<'capabilities'>
export type Permission = WorkspacePermission | Capability
export type Role = 'owner' | Names<'roles'>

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
