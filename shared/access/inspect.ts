import { decisionFilters } from '../hooks'
import type { AuthenticatedSession } from '../session'
import { can } from './can'
import type { AccessDecision, Remedy, Resource } from './decision'
import { askFilter } from './filters'
import { labelOfRole, roleGives } from './own-roles'
import { AskedResource, isRestrictedRow, listSharesOn, shareGives } from './records'
import type { HeldShare } from './records'
import { scopeOf } from './request-scope'
import type { WorkspacePermission } from './roles'

export interface InspectedShare extends HeldShare {
  gives: boolean
  /** Added by the route, which can ask the store. */
  groupName?: string
}

export interface Inspection {
  decision: AccessDecision
  /** Set for one of the workspace's own roles. */
  roleName?: string
  /** Whether the workspace role has the permission. That does not reach a restricted record. */
  roleAllows: boolean
  /** For a record: each share that the member holds on it or on a parent, and whether it gives the permission. */
  record?: { isRestricted: boolean, shares: InspectedShare[] }
  /** Each is asked on its own, and as if the role allowed it, so that one denial hides no other. */
  policies: { id: string, verdict: 'allows' | 'denies' | 'does-not-apply', message?: string, remedy?: Remedy }[]
}

/** Explains a decision. It decides nothing: `decision` is what `can()` says. */
export function inspectAccess(session: AuthenticatedSession, permission: WorkspacePermission, about?: Resource): Inspection {
  const scope = scopeOf(session)
  const decision = can(session, permission, about)
  const { userId, workspaceId, role, resource } = decision
  const supposed = Object.freeze({ allowed: true, permission, userId, workspaceId, role, resource })
  return {
    decision,
    roleName: labelOfRole(session).roleName,
    roleAllows: roleGives(session, permission),
    record: resource && inspectRecord(session, permission, resource),
    policies: decisionFilters().map((filter) => {
      if (filter.applies?.(supposed, scope) === false) return { id: filter.id, verdict: 'does-not-apply' }
      const objection = askFilter(filter, supposed, scope)
      return { id: filter.id, verdict: objection ? 'denies' : 'allows', ...objection }
    }),
  }
}

function inspectRecord(session: AuthenticatedSession, permission: WorkspacePermission, resource: Resource): Inspection['record'] {
  const row = AskedResource.rowOf(resource)
  if (!row) return undefined
  const held = listSharesOn(scopeOf(session).shares, resource.kind, row)
  return { isRestricted: isRestrictedRow(row), shares: held.map(share => ({ ...share, gives: shareGives(share, permission) })) }
}
