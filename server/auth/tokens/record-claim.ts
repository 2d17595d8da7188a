// Convex cannot run policies, so a token carries what they say about every record of a kind.
import { conditionFor, findRestrictions } from '../../../shared/access/any-record'
import type { Restrictions } from '../../../shared/access/any-record'
import { NEVER } from '../../../shared/access/conditions'
import type { Resource } from '../../../shared/access/decision'
import { findKind, listKinds } from '../../../shared/access/kinds'
import type { Kind } from '../../../shared/access/kinds'
import { roleGives } from '../../../shared/access/own-roles'
import { scopeOf } from '../../../shared/access/request-scope'
import { listWorkspacePermissions } from '../../../shared/access/roles'
import type { WorkspacePermission } from '../../../shared/access/roles'
import { authError } from '../../../shared/errors'
import { decisionFilters } from '../../../shared/hooks'
import { RECORD_CLAIM_VERSION, stampRole } from '../../../shared/record-claim'
import type { RecordClaim, RecordRule } from '../../../shared/record-claim'
import { reportError } from '../../../shared/report'
import type { AuthenticatedSession } from '../../../shared/session'
import { loadAllShares } from '../records/member-shares'

/** As it stands in the token's JSON. The whole token then fits the 8 KB that proxies allow a header. */
export const MAX_RECORD_CLAIM_BYTES = 4096

interface Answer {
  kind: Kind
  permission: WorkspacePermission
  restrictions: Restrictions
}

/** Asks the filters about each permission that the member's role, or any share, could give on each kind. */
export function askAboutKinds(session: AuthenticatedSession): Answer[] {
  return listKinds().flatMap((kind) => {
    const shareable = kind.sources.flatMap(source => [...findKind(source.kind)!.roles.values()].flat())
    const inReach = listWorkspacePermissions().filter(permission => roleGives(session, permission) || shareable.includes(permission))
    return inReach.map(permission => ({ kind, permission, restrictions: findRestrictions(session, permission, kind) }))
  })
}

function isSaidByConditions({ restrictions }: Answer): boolean {
  return !restrictions.denial && !restrictions.isOpaque
}

/** Whether the member holds something, by role or share, that a token could let them use on a record. */
export async function isLeftAnyRecord(session: AuthenticatedSession): Promise<boolean> {
  for (const { kind, permission, restrictions } of askAboutKinds(session).filter(isSaidByConditions)) {
    const hasTooManyShares = !await loadAllShares(session, kind)
    if (hasTooManyShares || conditionFor(session, permission, kind, restrictions) !== NEVER) return true
  }
  return false
}

/** Undefined in an app that declares no kind. */
export function writeRecordClaim(session: AuthenticatedSession): string | undefined {
  if (listKinds().length === 0) return undefined
  const whole: RecordClaim = { version: RECORD_CLAIM_VERSION, role: stampRole(session), rules: listRules(session) }
  return JSON.stringify(countBytes(whole) <= MAX_RECORD_CLAIM_BYTES ? whole : cutToSize(whole))
}

function cutToSize(whole: RecordClaim): RecordClaim {
  const claim: RecordClaim = { ...whole, rules: [] }
  // The shortest first, so that one long condition costs only its own rule.
  for (const rule of whole.rules.toSorted((a, b) => countBytes(a) - countBytes(b))) {
    if (countBytes({ ...claim, rules: [...claim.rules, rule] }) <= MAX_RECORD_CLAIM_BYTES) {
      claim.rules.push(rule)
      continue
    }
    const denied = rule.permissions.join(', ')
    reportError(authError('broker', `A token has no room for the conditions on ${rule.kind}, so Convex denies ${denied}.`))
  }
  return claim
}

/** Permissions with the same conditions share a rule. */
function listRules(session: AuthenticatedSession): RecordRule[] {
  const rules = new Map<string, RecordRule>()
  for (const answer of askAboutKinds(session).filter(isSaidByConditions)) {
    const { kind: { name: kind }, restrictions: { conditions: where }, permission } = answer
    const isForRole = hasAnyFilterASay(session, answer)
    const key = `${kind} ${isForRole} ${JSON.stringify(where)}`
    if (!rules.has(key)) rules.set(key, { kind, where, isForRole, permissions: [] })
    rules.get(key)!.permissions.push(permission)
  }
  return [...rules.values()]
}

function hasAnyFilterASay(session: AuthenticatedSession, { kind, permission }: Answer): boolean {
  const question = { allowed: true, permission, resource: { kind: kind.name } as Resource }
  return decisionFilters().some(filter => filter.applies?.(question, scopeOf(session)) !== false)
}

/** Twice, since the claim is JSON within JSON. */
function countBytes(value: object): number {
  return Buffer.byteLength(JSON.stringify(JSON.stringify(value)))
}
