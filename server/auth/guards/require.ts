import type { H3Event } from 'h3'
import { can } from '../../../shared/access/can'
import type { AccessDecision, Resource } from '../../../shared/access/decision'
import { explainDenial } from '../../../shared/access/explain-denial'
import type { Permission } from '../../../shared/access/roles'
import { notInvitedError } from '../../../shared/account'
import { err, needsPersonError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import type { AuthenticatedSession, SessionContext } from '../../../shared/session'
import { startWatching } from '../connections/socket'
import { toEvent, toUpgradeRefusal } from '../connections/upgrade'
import type { Guardable } from '../connections/upgrade'
import { rememberGuard } from '../connections/watch'
import { toHttpError } from '../http/http-error'
import { prepareResource } from '../records/decide'
import { findNewcomer } from '../session/membership'
import { renewSession, resolveSessionIn } from '../session/resolve'
import { recordDecision } from '../upkeep/metrics'

/** A guard that a slow request asks again, as a long poll does, reads the membership again. */
const MAX_SESSION_AGE_MS = 1000

type Judge = (event: H3Event, session: SessionContext) => AuthenticatedSession | Promise<AuthenticatedSession>

/** Throws 401 unless someone is signed in. It checks no scope, so it answers an API key with 403 unless told otherwise. */
export function requireSession(source: Guardable, { apiKeys = false }: { apiKeys?: boolean } = {}): Promise<AuthenticatedSession> {
  return guard(source, (event, session) => assertSignedIn(event, session, apiKeys))
}

/** Throws 401 or 403 unless `can()` allows it. */
export function requireCan(source: Guardable, permission: Permission, resource?: Resource): Promise<AuthenticatedSession> {
  return guard(source, (event, session) => assertCanOn(event, assertSignedIn(event, session, true), permission, resource))
}

/** As `assertCan`. A record's row and shares are loaded first. */
export async function assertCanOn(
  event: H3Event,
  session: AuthenticatedSession,
  permission: Permission,
  resource?: Resource,
): Promise<AuthenticatedSession> {
  const prepared = resource && await prepareResource(session, resource).catch((error: unknown) => Promise.reject(toHttpError(event, error)))
  return assertCan(event, session, permission, prepared)
}

async function guard(source: Guardable, judge: Judge): Promise<AuthenticatedSession> {
  const event = toEvent(source)
  try {
    const session = await judge(event, await resolveSessionIn(event, undefined, MAX_SESSION_AGE_MS))
    holdTo(event, session, judge)
    if ('close' in source) startWatching(source)
    return session
  }
  catch (error) {
    throw event.context.isSocket ? toUpgradeRefusal(event, error) : error
  }
}

/** Should the request become a socket or an event stream, it stays open only while `judge` goes on admitting it. */
export function holdTo(event: H3Event, session: AuthenticatedSession, judge: Judge): void {
  rememberGuard(event, { session, askAgain: async () => judge(event, await renewSession(event, session)) })
}

export function assertSignedIn(event: H3Event, session: SessionContext, takesApiKeys: boolean): AuthenticatedSession {
  if (!session.authenticated) {
    const isStranger = findNewcomer(event)?.reason === 'not-invited'
    throw toHttpError(event, isStranger ? notInvitedError() : err('ERR_UNAUTHENTICATED', inEnglish('denial.signIn')))
  }
  if (session.apiKey && !takesApiKeys) throw toHttpError(event, needsPersonError())
  return session
}

export function assertCan(
  event: H3Event,
  session: AuthenticatedSession,
  permission: Permission,
  resource?: Resource,
): AuthenticatedSession {
  const decision = can(session, permission, resource)
  recordDecision(decision, event.context.isWatched ? 'connection' : 'guard')
  if (!decision.allowed) throw toHttpError(event, denialError(decision))
  return session
}

export function denialError(decision: AccessDecision): Error {
  const { permission, reason = 'forbidden', deniedBy = 'role', remedy } = decision
  return err('ERR_FORBIDDEN', explainDenial(decision), { tags: { permission, reason, deniedBy, ...remedy && { remedy } } })
}

/** Nobody hands out a permission that they lack, in a role or a key. The store checks roles; only here do filters count too. */
export function assertCanHandOut(event: H3Event, session: AuthenticatedSession, permissions: readonly Permission[]): void {
  for (const permission of permissions) assertCan(event, session, permission)
}
