// What a route may declare. Types catch most mistakes, but a build checks no types.
import type { H3Event } from 'h3'
import type { Resource } from '../../../shared/access/decision'
import { findKind } from '../../../shared/access/kinds'
import type { RecordKind } from '../../../shared/access/kinds'
import { isPermission, listPermissions } from '../../../shared/access/roles'
import type { Permission } from '../../../shared/access/roles'
import type { InputSchema } from '../../../shared/input'
import type { AuthenticatedSession } from '../../../shared/session'
import type { WriteLimit } from '../http/write-limit'
import type { NewcomerAtDoor } from '../session/membership'

export type RouteAccess = Permission | 'signed-in' | 'service' | 'public'

export interface RouteDeclaration<
  Access extends RouteAccess = RouteAccess,
  Body = unknown,
  Query = unknown,
  Params = unknown,
  Kind extends RecordKind = RecordKind,
> {
  access: Access
  /** Whether API keys may call it. Default: yes where a permission is asked, since their scopes then apply. */
  apiKeys?: boolean
  /** What the permission is asked about. It runs only for a signed-in caller. */
  resource?: (event: H3Event, session: AuthenticatedSession) => Resource | Promise<Resource>
  /** One of the app's records, by the route parameter that holds its id. It is loaded, judged, and handed to the handler. */
  record?: { kind: Kind, param: string }
  body?: InputSchema<Body>
  query?: InputSchema<Query>
  params?: InputSchema<Params>
  /** Default 64 KB. */
  maxBodyBytes?: number
  /** Counts each call by a signed-in user towards this limit of theirs. Default: none. */
  writeLimit?: WriteLimit
  /** For the routes that are open to someone with no user. It answers them in the handler's place. */
  forNewcomer?(event: H3Event, input: { newcomer: NewcomerAtDoor, body: NoInfer<Body>, query: NoInfer<Query> }): unknown
}

/** What the build has read of a route's source. */
export interface DeclaredRoute {
  file: string
  /** A value in it that the source does not spell out is undefined. */
  declaration?: unknown
  /** In place of `declaration`, where only running the file tells what it declares. */
  load?: () => Promise<{ default?: unknown }>
}

type Rule = [expected: string, holds: (value: unknown) => boolean]

const WITHOUT_PERMISSION = ['public', 'signed-in', 'service']
const FUNCTION: Rule = ['a function', value => typeof value === 'function']
const SCHEMA: Rule = ['a zod schema', value => typeof (value as { safeParse?: unknown } | null)?.safeParse === 'function']

const RULES: Record<keyof RouteDeclaration, Rule> = {
  access: [`a permission, 'signed-in', 'service' or 'public'`, value => typeof value === 'string'],
  apiKeys: ['true or false', value => typeof value === 'boolean'],
  resource: FUNCTION,
  record: ['{ kind, param }', value => ['kind', 'param'].every(key => typeof Object(value)[key] === 'string')],
  body: SCHEMA,
  query: SCHEMA,
  params: SCHEMA,
  maxBodyBytes: ['a number of bytes', value => typeof value === 'number' && value >= 0],
  writeLimit: [`'audited' or 'content'`, value => value === 'audited' || value === 'content'],
  forNewcomer: FUNCTION,
}

class DeclarationError extends TypeError {}

/** Throws on a declaration of the wrong shape. The app's own permissions may not be installed yet, so those are checked at start. */
export function assertWellDeclared(declaration: unknown, handle: unknown): void {
  const faults = findShapeFaults(declaration)
  if (typeof handle !== 'function') faults.push('Its second argument must be the handler.')
  if (faults.length > 0) throw new DeclarationError(`defineAuthorizedHandler: ${faults.join(' ')}`)
}

function findShapeFaults(declaration: unknown): string[] {
  if (typeof declaration === 'string') return []
  if (typeof declaration !== 'object' || declaration === null || Array.isArray(declaration)) {
    return [`Its first argument must be ${RULES.access[0]}, or an object with "access".`]
  }
  const faults = Object.entries(declaration).flatMap(([key, value]) => {
    if (!Object.hasOwn(RULES, key)) return [`"${key}" is no key of a declaration. There are ${Object.keys(RULES).join(', ')}.`]
    const [expected, holds] = RULES[key as keyof RouteDeclaration]
    return value === undefined || holds(value) ? [] : [`"${key}" must be ${expected}.`]
  })
  const { access, record, resource } = declaration as Partial<RouteDeclaration>
  if (access === undefined) faults.push(`"access" is missing. Set it to ${RULES.access[0]}.`)
  // The record would otherwise go unjudged.
  if (record && (resource || WITHOUT_PERMISSION.includes(access!))) {
    faults.push('"record" needs a permission as "access", and no "resource".')
  }
  return faults
}

function findFaults(file: string, declaration: unknown): string[] {
  const faults = findShapeFaults(declaration)
  const access = typeof declaration === 'string' ? declaration : (declaration as Partial<RouteDeclaration> | null)?.access
  if (typeof access === 'string' && !WITHOUT_PERMISSION.includes(access) && !isPermission(access)) {
    faults.push(`"access" is "${access}", which is none of ${[...WITHOUT_PERMISSION, ...listPermissions()].join(', ')}.`)
  }
  const kind = (declaration as Partial<RouteDeclaration> | null)?.record?.kind
  if (typeof kind === 'string' && !findKind(kind)) {
    faults.push(`"record" names the kind "${kind}", which gatehouse.access.ts does not declare.`)
  }
  return faults.map(fault => `${file}: defineAuthorizedHandler: ${fault}`)
}

/** Nitro loads a route at its first request, which is too late to learn that it is wrong. */
export function findDeclarationFaults(routes: readonly DeclaredRoute[]): string[] {
  return routes.flatMap(({ file, declaration, load }) => load ? [] : findFaults(file, declaration))
}

/** For the routes whose declaration is computed. A file that fails for another reason fails at its first request, as it would have. */
export async function loadDeclarationFaults(routes: readonly DeclaredRoute[]): Promise<string[]> {
  const faults = await Promise.all(routes.map(async ({ file, load }) => {
    try {
      const declaration = ((await load?.())?.default as { declaration?: unknown } | undefined)?.declaration
      return declaration ? findFaults(file, declaration) : []
    }
    catch (error) {
      return error instanceof DeclarationError ? [`${file}: ${error.message}`] : []
    }
  }))
  return faults.flat()
}
