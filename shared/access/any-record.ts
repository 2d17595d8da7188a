import { decisionFilters } from '../hooks'
import type { AuthenticatedSession } from '../session'
import { NEVER, readCondition } from './conditions'
import type { Condition, Reading } from './conditions'
import type { AccessDecision, Resource } from './decision'
import { askFilter, NEEDS_THE_RECORD } from './filters'
import type { Kind } from './kinds'
import { RESTRICTED_FIELD } from './matches'
import { roleGives } from './own-roles'
import { shareGives, UNRESTRICTED } from './records'
import type { HeldShares } from './records'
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
const forFaults: Reading<boolean, null> = { and: NOTHING, or: NOTHING, not: NOTHING, constant: NOTHING, equals: NOTHING, isAmong: NOTHING, isOrdered: NOTHING }

/** Stands for any record of a kind. A `where` policy leaves its condition here, and a filter that looks closer is stopped. */
export class AnyRecord implements Resource {
  readonly #found: Restrictions
  readonly kind: Resource['kind']
  readonly workspaceId: string

  constructor(kind: Resource['kind'], workspaceId: string, found: Restrictions) {
    this.kind = kind
    this.workspaceId = workspaceId
    this.#found = found
    // Noted first, since a filter may catch what is thrown.
    const get = (): never => {
      found.isOpaque = true
      throw NEEDS_THE_RECORD
    }
    Object.freeze(Object.defineProperties(this, { id: { get, enumerable: true }, attributes: { get }, restricted: { get } }))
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
  if (apiKey && !apiKey.scopes.includes(permission)) return { ...all, denial: { ...subject, allowed: false, reason: 'forbidden', deniedBy: 'scope' } }

  for (const filter of decisionFilters()) {
    const found: Restrictions = { conditions: all.conditions, isOpaque: false }
    const resource = new AnyRecord(kind.name as Resource['kind'], workspaceId, found)
    const objection = askFilter(filter, Object.freeze({ ...subject, allowed: true, resource }), scopeOf(session))
    if (found.isOpaque) all.isOpaque = true
    else if (objection) return { ...all, denial: { ...subject, allowed: false, reason: 'forbidden', deniedBy: filter.id, ...objection } }
  }
  return all
}

/** `can()` as a condition on the rows of a kind, with the shares that have been loaded. It leaves out only what is opaque. */
export function conditionFor(session: AuthenticatedSession, permission: WorkspacePermission, kind: Kind, restrictions: Restrictions): Condition {
  const ways = restrictions.denial ? [] : listWaysIn(session, permission, kind)
  if (ways.length === 0) return NEVER
  const granted = ways.length === 1 ? ways[0]! : { $or: ways }
  return { $and: [{ workspaceId: session.workspace.id }, granted, ...restrictions.conditions] }
}

function listWaysIn(session: AuthenticatedSession, permission: WorkspacePermission, kind: Kind): Condition[] {
  const ways: Condition[] = roleGives(session, permission) ? [{ [RESTRICTED_FIELD]: { $in: UNRESTRICTED } }] : []
  for (const source of kind.sources) {
    const shares = scopeOf(session).shares?.get(source.kind)
    const ids = shares ? listSharedIds(shares, permission) : []
    if (ids.length > 0) ways.push({ [source.field]: { $in: ids } })
  }
  return ways
}

/** Shares are replaced and never changed, so a list is right for as long as its shares are cached. */
const sharedIds = new WeakMap<HeldShares, Map<WorkspacePermission, readonly string[]>>()

/** Frozen, since the app's query is handed it and later requests use it too. */
function listSharedIds(shares: HeldShares, permission: WorkspacePermission): readonly string[] {
  const known = sharedIds.get(shares) ?? new Map<WorkspacePermission, readonly string[]>()
  if (!known.has(permission)) {
    const giving = [...shares].filter(([, held]) => held.some(share => shareGives(share, permission)))
    sharedIds.set(shares, known.set(permission, Object.freeze(giving.map(([id]) => id))))
  }
  return known.get(permission)!
}
