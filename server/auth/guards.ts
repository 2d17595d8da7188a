import type { H3Event } from 'h3'
import { can } from '../../shared/access/can'
import { explainDenial } from '../../shared/access/decision'
import type { AccessDecision, Resource } from '../../shared/access/decision'
import type { Permission } from '../../shared/access/roles'
import { notInvitedError } from '../../shared/account'
import { err, needsPersonError } from '../../shared/errors'
import { inEnglish } from '../../shared/messages/english'
import type { AuthenticatedSession, SessionContext } from '../../shared/session'
import { toHttpError } from './http/http-error'
import { findNewcomer } from './session/newcomer'
import { resolveSessionContext } from './session/resolve'

/** Throws 401 unless someone is signed in. It checks no scope, so it answers an API key with 403 unless told otherwise. */
export async function requireSession(event: H3Event, { apiKeys = false }: { apiKeys?: boolean } = {}): Promise<AuthenticatedSession> {
  return assertSignedIn(event, await resolveSessionContext(event), apiKeys)
}

/** Throws 401 or 403 unless `can()` allows it. */
export async function requireCan(event: H3Event, permission: Permission, resource?: Resource): Promise<AuthenticatedSession> {
  return assertCan(event, assertSignedIn(event, await resolveSessionContext(event), true), permission, resource)
}

export function assertSignedIn(event: H3Event, session: SessionContext, takesApiKeys: boolean): AuthenticatedSession {
  if (!session.authenticated) {
    const isStranger = findNewcomer(event)?.reason === 'not-invited'
    throw toHttpError(event, isStranger ? notInvitedError() : err('ERR_UNAUTHENTICATED', inEnglish('denial.signIn')))
  }
  if (session.apiKey && !takesApiKeys) throw toHttpError(event, needsPersonError())
  return session
}

export function assertCan(event: H3Event, session: AuthenticatedSession, permission: Permission, resource?: Resource): AuthenticatedSession {
  const decision = can(session, permission, resource)
  if (!decision.allowed) throw toHttpError(event, denialError(decision))
  return session
}

export function denialError(decision: AccessDecision): Error {
  const { permission, reason = 'forbidden', deniedBy = 'role' } = decision
  return err('ERR_FORBIDDEN', explainDenial(decision), { tags: { permission, reason, deniedBy } })
}

/** Nobody hands out a permission that they lack, in a role or a key. The store checks roles; only here do filters count too. */
export function assertCanHandOut(event: H3Event, session: AuthenticatedSession, permissions: readonly Permission[]): void {
  for (const permission of permissions) assertCan(event, session, permission)
}
