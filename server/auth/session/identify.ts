import type { H3Event } from 'h3'
import { authError } from '../../../shared/errors'
import { isAccountKey } from '../../../shared/identity'
import type { ProviderSession } from '../../../shared/identity'
import { reportError } from '../../../shared/report'
import type { SessionContext } from '../../../shared/session'
import type { Place } from '../../../shared/tab'
import { isSharedResponse } from '../http/caching'
import { outerContextOf } from '../http/request'
import { toProviderOutage } from '../providers/outage'
import type { AuthProvider } from '../providers/provider'
import { findReadyProvider, useAuthProvider } from '../providers/selected'
import { isAuthEnabled } from '../settings/runtime'
import { findOfferedApiKey } from './api-key'
import type { NewcomerAtDoor } from './membership'

/** No promise where a cached credential leaves nothing to wait for. */
export type Identity = ProviderSession | null | Promise<ProviderSession | null>

/** Asks the provider who this is. A throw is an outage, never "signed out". */
export function identify(event: H3Event, provider: AuthProvider): Identity {
  try {
    const answer = provider.getSession(event)
    if (!answer || !('then' in answer)) return vet(provider, answer)
    return Promise.resolve(answer).then(session => vet(provider, session), failAsOutage)
  }
  catch (cause) {
    return failAsOutage(cause)
  }
}

function failAsOutage(cause: unknown): Promise<never> {
  return Promise.reject(toProviderOutage(cause))
}

function vet(provider: AuthProvider, session: ProviderSession | null): ProviderSession | null {
  if (!session) return null
  if (!isAccountKey({ provider: session.provider, providerUserId: session.user?.id }) || !(session.expiresAt instanceof Date)) {
    reportError(authError('provider', `The provider "${provider.name}" gave a session without a usable provider, user.id or expiresAt.`))
    return null
  }
  return session.expiresAt.getTime() > Date.now() ? session : null
}

/** What one request has found out so far. The fetches that it makes inside the server share it. */
export interface RequestState {
  /** The outermost request. */
  readonly event: H3Event
  /** Its response is cached or prerendered, so it has no identity. */
  readonly isShared: boolean
  /** If there is one, the provider is not asked. */
  readonly apiKey: string | undefined
  readonly identity: Identity
  /** One for each workspace named, which is nearly always one. */
  readonly sessions: { workspaceId: string | undefined, session: Promise<SessionContext> }[]
  /** Set if the session is anonymous only for want of a user. */
  newcomer?: NewcomerAtDoor
}

declare module 'h3' {
  interface H3EventContext {
    gatehouse?: RequestState
    /** The `workspaceId` parameter of the page being rendered. */
    pageWorkspaceId?: string
    /** For whom, and in which workspace, the page is being rendered. */
    pagePlace?: Place
    /** Under `gatehouse.isolate`: one of the app's open pages, for a visitor with no credential. Its caching is the app's to decide. */
    isStrangersPage?: boolean
    /** The event stands for a WebSocket's upgrade. */
    isSocket?: boolean
  }
}

const CREDENTIAL_HEADERS = ['cookie', 'authorization', 'x-api-key']

export function useRequestState(event: H3Event): RequestState | Promise<RequestState> {
  if (event.context.gatehouse) return event.context.gatehouse
  const provider = findReadyProvider()
  if (provider) return attachState(event, provider)
  // If the outer request has waited in vain for the provider to open, its inner fetches do not wait again.
  const opening = Promise.resolve(outerContextOf(event)?.gatehouse?.identity).then(useAuthProvider)
  return opening.catch(unavailableProvider).then(created => attachState(event, created))
}

/** Holds the outage back for whoever asks for a session, so that public routes and API keys go on working. */
function unavailableProvider(outage: unknown): AuthProvider {
  return { name: 'unavailable', getSession: () => Promise.reject(outage) }
}

function attachState(event: H3Event, provider: AuthProvider | null): RequestState {
  return event.context.gatehouse ??= inherit(event, provider?.credentialHeaders) ?? begin(event, provider)
}

function begin(event: H3Event, provider: AuthProvider | null): RequestState {
  const isShared = isSharedResponse(event)
  const apiKey = isAuthEnabled() ? findOfferedApiKey(event) : undefined
  const asksProvider = !isShared && apiKey === undefined
  if (!asksProvider) provider?.markSignedOut?.(event)
  const identity = provider && asksProvider ? identify(event, provider) : null
  // An outage is thrown at whoever asks for the session. Public routes never do.
  if (identity instanceof Promise) identity.catch(() => {})
  return { event, isShared, apiKey, identity, sessions: [] }
}

/** An inner fetch with the same credential reuses the outer result: a handshake may have just replaced that credential. */
function inherit(event: H3Event, providerHeaders: readonly string[] = []): RequestState | undefined {
  const outer = outerContextOf(event)
  const state = outer?.gatehouse
  if (!state || isSharedResponse(event)) return undefined
  const differs = (name: string): boolean => event.node.req.headers[name] !== state.event.node.req.headers[name]
  if (!state.isShared && [...CREDENTIAL_HEADERS, ...providerHeaders].some(differs)) return undefined
  if ('auth' in outer) Object.assign(event.context, { auth: outer.auth }) // a provider's own accessor
  return state
}
