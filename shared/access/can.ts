import type { AuthenticatedSession, SessionContext } from '../session'
import type { AccessDecision, Resource } from './decision'
import { applyFilters } from './filters'
import { findKind } from './kinds'
import { roleGives } from './own-roles'
import { AskedResource, isRestrictedRow, listSharesOn, shareGives, toAsked } from './records'
import { scopeOf } from './request-scope'
import { grantsAllow, isCapability, isPermission } from './roles'
import type { Permission } from './roles'

/** The only place where access is decided: roles and shares grant, then filters can only restrict. */
export function can(session: SessionContext | null | undefined, permission: Permission, resource?: Resource): AccessDecision {
  const about = resource && toAsked(resource)
  if (session?.authenticated !== true) {
    return Object.freeze({ allowed: false, permission, reason: 'unauthenticated', resource: about })
  }

  const { user: { id: userId }, workspace: { id: workspaceId }, role } = session
  const deniedBy = findObstacle(session, permission, about)
  if (deniedBy) {
    const reason = isPermission(permission) ? 'forbidden' : 'unknown-permission'
    return Object.freeze({ allowed: false, permission, reason, userId, workspaceId, role, resource: about, deniedBy })
  }
  return applyFilters(Object.freeze({ allowed: true, permission, userId, workspaceId, role, resource: about }), session)
}

function findObstacle(
  session: AuthenticatedSession,
  permission: Permission,
  resource?: Resource,
): 'role' | 'scope' | 'workspace' | undefined {
  if (isCapability(permission)) {
    if (session.apiKey) return 'scope'
    return grantsAllow(session.capabilities, permission) ? undefined : 'role'
  }
  if (resource && !belongsTo(resource, session.workspace.id)) return 'workspace'
  if (!isGranted(session, permission, resource)) return 'role'
  return session.apiKey && !session.apiKey.scopes.includes(permission) ? 'scope' : undefined
}

function isGranted(session: AuthenticatedSession, permission: Permission, resource?: Resource): boolean {
  const row = resource && findKind(resource.kind) && AskedResource.rowOf(resource)
  if (!row) return roleGives(session, permission)
  if (!isRestrictedRow(row) && roleGives(session, permission)) return true
  return listSharesOn(scopeOf(session).shares, resource.kind, row).some(share => shareGives(share, permission))
}

function belongsTo({ kind, id, workspaceId: home }: Resource, workspaceId: string): boolean {
  if (kind === 'workspace' && id !== undefined && id !== workspaceId) return false
  return home === workspaceId || (home === undefined && !findKind(kind))
}
