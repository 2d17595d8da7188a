// `nuxt-gatehouse/access`: for `gatehouse.access.ts`. It runs in the browser, on the server and in Convex.
import { err } from '../errors'
import { BUILT_IN_ACCESS } from './declaration'
import type { AccessDeclaration, KindDeclaration } from './declaration'

export { installAccess } from './roles'
export type { Condition } from './conditions'
export type { AccessDeclaration, Capability, Permission, Role, WorkspacePermission } from './declaration'
export type { RecordKind, RecordRole, RecordRow } from './kinds'

type Holdable<Declaration>
  = | keyof typeof BUILT_IN_ACCESS.permissions
    | (Declaration extends { permissions: infer Added } ? keyof Added : never)

const NAME = /^[a-z][\w.:-]{0,63}$/i
/** What a route declares in place of a permission. */
const RESERVED = ['public', 'signed-in', 'service']
const KIND_NAME = /^[a-z][\w-]{0,39}$/i
/** What decisions and audit entries already use. */
const RESERVED_KINDS = ['workspace', 'access-removal', 'user', 'group', 'role', 'invitation', 'api_key']

/** Declares an app's own permissions, roles and capabilities. Throws on a declaration that cannot mean what it says. */
export function defineAccess<const Declaration extends AccessDeclaration>(
  declaration: Declaration & {
    roles?: Readonly<Record<string, readonly Holdable<Declaration>[]>>
    resources?: Readonly<Record<string, KindDeclaration<Holdable<Declaration>>>>
  },
): Declaration {
  const faults = findFaults(declaration)
  if (faults.length > 0) throw err('ERR_SETTINGS', `The access declaration is at fault: ${faults.join('; ')}.`)
  return declaration
}

function findFaults({ permissions = {}, roles = {}, capabilities = {}, resources = {} }: AccessDeclaration): string[] {
  const holdable = Object.keys({ ...BUILT_IN_ACCESS.permissions, ...permissions })
  const labelled = [BUILT_IN_ACCESS.permissions, BUILT_IN_ACCESS.capabilities, permissions, capabilities]
  const names = [...labelled.flatMap(Object.keys), ...RESERVED]
  const repeated = names.filter((name, at) => names.indexOf(name) < at)
  return [
    ...findNameFaults([...names, ...Object.keys(roles)]),
    ...repeated.map(name => `"${name}" is taken`),
    ...Object.entries(roles).flatMap(([role, held]) => findRoleFaults(role, held, holdable)),
    ...Object.keys(resources).flatMap(kind => findKindFaults(kind, resources, holdable)),
  ]
}

function findNameFaults(names: string[]): string[] {
  const malformed = names.filter(name => !NAME.test(name))
  return malformed.map(name => `"${name}" is not a name of letters, digits, dots and dashes`)
}

function findRoleFaults(role: string, held: readonly string[], holdable: string[]): string[] {
  const unknown = held.filter(name => !holdable.includes(name))
  return unknown.map(name => `the role ${role} holds "${name}", which is no workspace permission`)
}

function findKindFaults(kind: string, resources: Readonly<Record<string, KindDeclaration>>, holdable: string[]): string[] {
  const { roles = {}, parents = {}, sharePermission, providerTokens = [], ...unknown } = resources[kind]!
  const named = [...Object.values(roles).flat(), ...providerTokens, ...sharePermission === undefined ? [] : [sharePermission]]
  const isFreeName = KIND_NAME.test(kind) && !RESERVED_KINDS.includes(kind)
  const unknownPermissions = named.filter(name => !holdable.includes(name))
  const unknownParents = Object.keys(parents).filter(parent => !Object.hasOwn(resources, parent))
  const malformedFields = Object.values(parents).filter(field => !/^[a-z_]\w*$/i.test(field))
  return [
    ...isFreeName ? [] : [`"${kind}" cannot be a kind: it is taken, or not one word of up to 40 characters`],
    ...Object.keys(unknown).map(key => `${kind} has the key ${key}, which is none of roles, parents, sharePermission and providerTokens`),
    ...findNameFaults(Object.keys(roles)),
    ...unknownPermissions.map(name => `${kind} names "${name}", which is no workspace permission`),
    ...unknownParents.map(parent => `the parent "${parent}" of ${kind} is not declared`),
    ...malformedFields.map(field => `${kind} keeps a parent in "${field}", which is no field name`),
  ]
}
