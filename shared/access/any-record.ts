import { decisionFilters } from '../hooks'
import type { AuthenticatedSession } from '../session'
import { NEVER, readCondition } from './conditions'
import type { Condition, Reading } from './conditions'
import type { AccessDecision, Resource } from './decision'
import { askFilter, NEEDS_THE_RECORD } from './filters'
import type { Kind } from './kinds'
import { toListCondition } from './list-condition'
import { scopeOf } from './request-scope'
import type { WorkspacePermission } from './roles'

/** What the filters say about every record of a kind at once. */
export interface Restrictions {
  /** Each `where` that applies. */
  conditions: Condition[]
  /** Some filter must see each record, so the conditions are not all. */
  isOpaque: boolean
  /** Set if a filter denies every record. */
  denial?: AccessDecision
}

const NOTHING = (): boolean => true
/** Reads a condition only to find its faults. */
const forFaults: Reading<boolean, null> = {
  and: NOTHING,
  or: NOTHING,
  not: NOTHING,
  constant: NOTHING,
  equals: NOTHING,
  isAmong: NOTHING,
  isOrdered: NOTHING,
}

/** Stands for any record of a kind. A `where` policy leaves its condition here, and a filter that looks closer is stopped. */
export class AnyRecord implements Resource {
  readonly #found: Restrictions
  readonly kind: Resource['kind']
  readonly workspaceId: string

  constructor(kind: Resource['kind'], workspaceId: string, found: Restrictions) {
    this.kind = kind
    this.workspaceId = workspaceId
    this.#found = found
    // Its own and enumerable, so that a filter which copies the resource is stopped too.
    Object.defineProperty(this, 'id', { get: AnyRecord.#stop, enumerable: true })
    Object.freeze(this)
  }

  get attributes(): never {
    return AnyRecord.#stop.call(this)
  }

  get restricted(): never {
    return AnyRecord.#stop.call(this)
  }

  static #stop(this: AnyRecord): never {
    // Noted first, since a filter may catch what is thrown.
    this.#found.isOpaque = true
    throw NEEDS_THE_RECORD
  }

  static require(resource: Resource | undefined, condition: Condition): boolean {
    if (!resource || !(#found in resource)) return false
    readCondition(condition, forFaults, null)
    resource.#found.conditions.push(condition)
    return true
  }
}

/** Runs the real filters once, so that a list and a token follow the same code as `can()`. */
export function findRestrictions(session: AuthenticatedSession, permission: WorkspacePermission, kind: Kind): Restrictions {
  const { user: { id: userId }, workspace: { id: workspaceId }, role, apiKey } = session
  const subject = { permission, userId, workspaceId, role }
  const all: Restrictions = { conditions: [], isOpaque: false }
  if (apiKey && !apiKey.scopes.includes(permission)) {
    return { ...all, denial: { ...subject, allowed: false, reason: 'forbidden', deniedBy: 'scope' } }
  }

  const found: Restrictions = { conditions: all.conditions, isOpaque: false }
  const resource = new AnyRecord(kind.name as Resource['kind'], workspaceId, found)
  const question = Object.freeze({ permission, userId, workspaceId, role, allowed: true, resource })
  for (const filter of decisionFilters()) {
    found.isOpaque = false
    const objection = askFilter(filter, question, scopeOf(session))
    if (found.isOpaque) all.isOpaque = true
    else if (objection) return { ...all, denial: { ...subject, allowed: false, reason: 'forbidden', deniedBy: filter.id, ...objection } }
  }
  return all
}

/** `can()` as a condition on the rows of a kind, with the shares that have been loaded. It leaves out only what is opaque. */
export function conditionFor(
  session: AuthenticatedSession,
  permission: WorkspacePermission,
  kind: Kind,
  restrictions: Restrictions,
): Condition {
  if (restrictions.denial) return NEVER
  const holdings = { workspaceId: session.workspace.id, role: session, shares: scopeOf(session).shares }
  return toListCondition(holdings, permission, kind, restrictions.conditions)
}
