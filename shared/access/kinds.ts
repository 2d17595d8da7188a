import type { KindDeclaration, WorkspacePermission } from './declaration'

export interface Kind {
  readonly name: string
  readonly roles: ReadonlyMap<string, readonly WorkspacePermission[]>
  /** Where a share counts for a row: on the row itself, then on each parent. */
  readonly sources: readonly { readonly kind: string, readonly field: string }[]
  readonly sharePermission: WorkspacePermission
  readonly providerTokens: readonly WorkspacePermission[]
}

declare global {
  /** Gains the row type of each kind, from the files in `server/resources/`. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface GatehouseRows {}
}

type Declared = GatehouseRegister extends { access: { resources: infer Kinds } } ? Kinds : unknown

/** Any text, until the app declares a kind. */
export type RecordKind = unknown extends Declared ? string : keyof Declared & string
export type RecordRole<Name extends RecordKind = RecordKind> = unknown extends Declared
  ? string
  : Name extends keyof Declared ? Declared[Name] extends { roles: infer Roles } ? keyof Roles & string : never : never

/** Rows are flat. Every other field is an attribute. */
export interface RecordRow {
  readonly id: string | number | bigint
  readonly workspaceId: string | null
  /** If set, no workspace role reaches the record, and only shares do. */
  readonly restricted?: boolean | number | null
}

export type RowOfKind<Name> = Name extends keyof GatehouseRows ? GatehouseRows[Name] : RecordRow & Readonly<Record<string, unknown>>

let kinds = new Map<string, Kind>()

export function installKinds(declared: Readonly<Record<string, KindDeclaration>> = {}): void {
  kinds = new Map(Object.entries(declared).map(([name, declaration]) => [name, toKind(name, declaration)]))
}

function toKind(name: string, { roles = {}, parents = {}, sharePermission = 'users.manage', providerTokens = [] }: KindDeclaration): Kind {
  return {
    name,
    roles: new Map(Object.entries(roles)),
    sources: [{ kind: name, field: 'id' }, ...Object.entries(parents).map(([kind, field]) => ({ kind, field }))],
    sharePermission,
    providerTokens,
  } as Kind
}

export const findKind = (name: string): Kind | undefined => kinds.get(name)
export const listKinds = (): Kind[] => [...kinds.values()]

/** A stored role that is no longer declared gives nothing. */
export function permissionsOfShare(kind: string, role: string): readonly WorkspacePermission[] {
  return kinds.get(kind)?.roles.get(role) ?? []
}

/** Whether a share on this kind reaches other records than its own. */
export function hasChildren(name: string): boolean {
  return listKinds().some(({ sources }) => sources.slice(1).some(({ kind }) => kind === name))
}
