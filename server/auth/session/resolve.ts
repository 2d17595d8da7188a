import type { H3Event } from 'h3'
import { scopeOf } from '../../../shared/access/request-scope'
import { isGatehouseError } from '../../../shared/errors'
import type { ProviderSession } from '../../../shared/identity'
import { scopeToRequest } from '../../../shared/policies/scoped-session'
import type { Standing } from '../../../shared/policies/scoped-session'
import { ANONYMOUS } from '../../../shared/session'
import type { AuthenticatedSession, SessionContext } from '../../../shared/session'
import { confirmIdentity, isConnection } from '../connections/identity'
import { isSharedResponse, markPrivate } from '../http/caching'
import { getClientAddress } from '../http/client-address'
import { toHttpError } from '../http/http-error'
import { refuseCrossOrigin, refuseCrossOriginWrite } from '../http/origin'
import { loadKeySession } from './api-key'
import { useRequestState } from './identify'
import type { RequestState } from './identify'
import { loadSession } from './membership'
import type { NewcomerAtDoor } from './membership'
import { findNamedWorkspace, findPageWorkspace, findPreferredWorkspace, opensPage, tellsOfTabs } from './workspace-choice'

/**
 * The caller and their workspace, looked up once for a request and its inner fetches, and anew each time in a socket or event stream.
 * Throws 401 for a bad API key, 403 for a workspace that is not theirs or a write from another origin,
 * 409 if it cannot tell which tab is asking, and 503 for an outage.
 */
export function resolveSessionContext(event: H3Event): Promise<SessionContext> {
  return resolveSessionIn(event, undefined)
}

/**
 * As `resolveSessionContext`, for a handler that finds the workspace elsewhere, such as in its body.
 * A session that this request found more than `maxAgeMs` ago is looked up again.
 */
export async function resolveSessionIn(event: H3Event, chosenId: string | undefined, maxAgeMs?: number): Promise<SessionContext> {
  // Nitro gives a cached handler the context of whoever came first.
  if (isSharedResponse(event)) return ANONYMOUS
  try {
    const state = event.context.gatehouse ?? await useRequestState(event)
    if (state.isShared) return ANONYMOUS
    markPrivate(event)
    if (state.event !== event && !state.event.context.isStrangersPage) markPrivate(state.event)

    const identity = state.identity instanceof Promise ? await state.identity : state.identity
    if (identity && identity.transport !== 'bearer') refuseBorrowedCookie(event)

    const wasAskedBefore = state.sessions.length > 0
    const workspaceId = chosenId ?? findNamedWorkspace(event)
    const isTabs = workspaceId === undefined && identity && tellsOfTabs(state.event)
    const session = await (isTabs ? findTabsSession(state, identity) : findSession(state, identity, workspaceId))
    if (!wasAskedBefore || !session.authenticated) return session

    if (isConnection(state.event)) return await renewSession(event, session)
    const isOld = maxAgeMs !== undefined && Date.now() - scopeOf(session).context.request.timeMs > maxAgeMs
    return isOld ? await openSession(state, identity, session.workspace.id) : session
  }
  catch (error) {
    throw toHttpError(event, error)
  }
}

function refuseBorrowedCookie(event: H3Event): void {
  // Any site can open a socket with the visitor's cookie, and CORS does not keep it from reading.
  if (event.context.isSocket) refuseCrossOrigin(event)
  else refuseCrossOriginWrite(event)
}

/** What `session` is now. It stays in its workspace, whichever the user has chosen since. */
export async function renewSession(event: H3Event, session: AuthenticatedSession): Promise<SessionContext> {
  const state = event.context.gatehouse!
  return openSession(state, await confirmIdentity(state), session.workspace.id)
}

async function findTabsSession(state: RequestState, identity: ProviderSession): Promise<SessionContext> {
  if (opensPage(state.event)) {
    return findSession(state, identity, findPreferredWorkspace(state.event)).catch((error: unknown) => {
      if (isGatehouseError(error) && error.tags.deniedBy === 'workspace') return findSession(state, identity, undefined)
      throw error
    })
  }
  const usual = await findSession(state, identity, undefined)
  if (!usual.authenticated) return usual
  const workspaceId = findPageWorkspace(state.event, usual.user.id) ?? usual.workspace.id
  return workspaceId === usual.workspace.id ? usual : findSession(state, identity, workspaceId)
}

function findSession(state: RequestState, identity: ProviderSession | null, workspaceId: string | undefined): Promise<SessionContext> {
  const known = state.sessions.find(entry => entry.workspaceId === workspaceId)
  if (known) return known.session
  const session = openSession(state, identity, workspaceId)
  state.sessions.push({ workspaceId, session })
  return session
}

async function openSession(
  state: RequestState,
  identity: ProviderSession | null,
  workspaceId: string | undefined,
): Promise<SessionContext> {
  const { event, apiKey } = state
  let standing: Standing | NewcomerAtDoor | null = null
  if (apiKey !== undefined) standing = await loadKeySession(event, apiKey, workspaceId)
  else if (identity) standing = await loadSession(identity, workspaceId)

  if (!standing) return ANONYMOUS
  if ('reason' in standing) {
    state.newcomer = standing
    return ANONYMOUS
  }
  const credential = apiKey === undefined ? 'session' : 'api-key'
  return scopeToRequest(standing, { timeMs: Date.now(), credential, clientAddress: getClientAddress(event) })
}
