// `nuxt-gatehouse/access`: for `gatehouse.access.ts`. It runs in the browser, on the server and in Convex.
import { err } from '../errors'
import type { KindDeclaration } from './kinds'
import { BUILT_IN_ACCESS } from './roles'
import type { AccessDeclaration } from './roles'

export { installAccess } from './roles'
export type { Condition } from './conditions'
export type { RecordKind, RecordRole, RecordRow } from './kinds'
export type { AccessDeclaration, Capability, Permission, Role, WorkspacePermission } from './roles'

type Holdable<Declaration> = keyof typeof BUILT_IN_ACCESS.permissions | (Declaration extends { permissions: infer Added } ? keyof Added : never)

const NAME = /^[a-z][\w.:-]{0,63}$/i
/** What a route declares in place of a permission. */
const RESERVED = ['public', 'signed-in', 'service']
const KIND_NAME = /^[a-z][\w-]{0,39}$/i
/** What decisions and audit entries already use. */
const RESERVED_KINDS = ['workspace', 'access-removal', 'user', 'group', 'role', 'invitation', 'api_key']

/** Declares an app's own permissions, roles and capabilities. Throws on a declaration that cannot mean what it says. */
export function defineAccess<const Declaration extends AccessDeclaration>(
  declaration: Declaration & { roles?: Readonly<Record<string, readonly Holdable<Declaration>[]>>, resources?: Readonly<Record<string, KindDeclaration<Holdable<Declaration>>>> },
): Declaration {
  const faults = findFaults(declaration)
  if (faults.length > 0) throw err('ERR_SETTINGS', `The access declaration is at fault: ${faults.join('; ')}.`)
  return declaration
}

function findFaults({ permissions = {}, roles = {}, capabilities = {}, resources = {} }: AccessDeclaration): string[] {
  const holdable = Object.keys({ ...BUILT_IN_ACCESS.permissions, ...permissions })
  const names = [BUILT_IN_ACCESS.permissions, BUILT_IN_ACCESS.capabilities, permissions, capabilities].flatMap(Object.keys).concat(RESERVED)
  return [
    ...[...names, ...Object.keys(roles)].filter(name => !NAME.test(name)).map(name => `"${name}" is not a name of letters, digits, dots and dashes`),
    ...names.filter((name, at) => names.indexOf(name) < at).map(name => `"${name}" is taken`),
    ...Object.entries(roles).flatMap(([role, held]) =>
      held.filter(name => !holdable.includes(name)).map(name => `the role ${role} holds "${name}", which is no workspace permission`)),
    ...Object.keys(resources).flatMap(kind => findKindFaults(kind, resources, holdable)),
  ]
}

function findKindFaults(kind: string, resources: Readonly<Record<string, KindDeclaration>>, holdable: string[]): string[] {
  const { roles = {}, parents = {}, sharePermission, providerTokens = [], ...unknown } = resources[kind]!
  const named = [...Object.values(roles).flat(), ...providerTokens, ...sharePermission === undefined ? [] : [sharePermission]]
  return [
    ...KIND_NAME.test(kind) && !RESERVED_KINDS.includes(kind) ? [] : [`"${kind}" cannot be a kind: it is taken, or not one word of up to 40 characters`],
    ...Object.keys(unknown).map(key => `${kind} has the key ${key}, which is none of roles, parents, sharePermission and providerTokens`),
    ...Object.keys(roles).filter(role => !NAME.test(role)).map(role => `"${role}" is not a name of letters, digits, dots and dashes`),
    ...named.filter(name => !holdable.includes(name)).map(name => `${kind} names "${name}", which is no workspace permission`),
    ...Object.keys(parents).filter(parent => !Object.hasOwn(resources, parent)).map(parent => `the parent "${parent}" of ${kind} is not declared`),
    ...Object.values(parents).filter(field => !/^[a-z_]\w*$/i.test(field)).map(field => `${kind} keeps a parent in "${field}", which is no field name`),
  ]
}
