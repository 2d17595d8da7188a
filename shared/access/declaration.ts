// What an app declares, what is built in, and the names that the two give.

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

/** One kind of record, in the `resources` of `gatehouse.access.ts`. */
export interface KindDeclaration<Permission extends string = string> {
  /** What a share on such a record can give. */
  roles?: Readonly<Record<string, readonly Permission[]>>
  /** For each kind whose shares reach this one, the field of the row that holds its id. */
  parents?: Readonly<Record<string, string>>
  /** What sharing one needs. Default `users.manage`. */
  sharePermission?: Permission
  /**
   * What a sign-in provider's own token may use on such a record in Convex.
   * It has passed no policy, so none of this kind may cover these.
   */
  providerTokens?: readonly Permission[]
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
