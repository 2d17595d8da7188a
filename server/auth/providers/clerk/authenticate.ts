import { createHash } from 'node:crypto'
import { createClerkClient } from '@clerk/backend'
import type { ClerkClient } from '@clerk/backend'
import type { RequestState } from '@clerk/backend/internal'
import { useAllowedOrigins, useSite } from '../../settings/runtime'
import type { BackendApi } from './backend-api'
import { createNonceRedeemer } from './handshake-nonce'
import type { HandshakePayload } from './handshake-nonce'
import { dropParameter, findParameter, toFetchRequest } from './request'
import type { VisibleRequest } from './request'
import type { ClerkSettings } from './settings'
import { createKeyChooser } from './signing-key'

const HANDSHAKE = '__clerk_handshake'
const NONCE = '__clerk_handshake_nonce'

/** Clerk's verdict on a request, or null for one too malformed to get any. Throws in an outage. */
export type Authenticator = (request: VisibleRequest) => Promise<RequestState | null>

/** Whatever needs the network is fetched first, so Clerk's library decides offline and cannot hide an outage. */
export async function createAuthenticator(settings: ClerkSettings, api: BackendApi): Promise<Authenticator> {
  const { NUXT_CLERK_JWT_KEY: fixedKey, NUXT_PUBLIC_CLERK_PUBLISHABLE_KEY: publishableKey } = settings
  const chooseKey = fixedKey ? () => fixedKey : await createKeyChooser(api)
  const redeemNonce = createNonceRedeemer(api)
  const sharedClient = createClient(settings)
  // Clerk suffixes its cookies so that several instances can share a host.
  const cookieSuffix = createHash('sha1').update(publishableKey).digest('base64url').slice(0, 8)

  return async (request) => {
    const nonce = request.isPageLoad ? findParameter(request, NONCE) : undefined
    const payload = nonce ? await redeemNonce(nonce) : null
    if (!payload) dropParameter(request, NONCE)
    if (!request.isPageLoad) dropParameter(request, HANDSHAKE)
    const jwtKey = await chooseKey(tokensOf(request, payload, cookieSuffix))

    const client = payload ? createClientHolding(payload, settings) : sharedClient
    const authorizedParties = [...useSite().origins, ...useAllowedOrigins()]
    const options = { acceptsToken: 'session_token' as const, authorizedParties, jwtKey }
    return client.authenticateRequest(toFetchRequest(request), options).catch(() => null)
  }
}

/** The tokens that Clerk may verify, in the order in which it prefers them. */
function tokensOf(request: VisibleRequest, payload: HandshakePayload | null, cookieSuffix: string): string[] {
  if (request.bearer) return [request.bearer]
  return [
    ...(payload?.directives ?? []).map(line => /^__session[\w-]*=([^;]+)/.exec(line)?.[1]),
    findParameter(request, HANDSHAKE),
    request.cookies.get(`__session_${cookieSuffix}`),
    request.cookies.get('__session'),
  ].filter(token => token !== undefined)
}

function createClient(settings: ClerkSettings): ClerkClient {
  return createClerkClient({
    publishableKey: settings.NUXT_PUBLIC_CLERK_PUBLISHABLE_KEY,
    secretKey: settings.NUXT_CLERK_SECRET_KEY,
    apiUrl: settings.NUXT_CLERK_API_URL,
    proxyUrl: settings.NUXT_PUBLIC_CLERK_PROXY_URL,
    telemetry: { disabled: true },
  })
}

/** A client for the one request whose nonce has already been redeemed. */
function createClientHolding(payload: HandshakePayload, settings: ClerkSettings): ClerkClient {
  const client = createClient(settings)
  client.clients.getHandshakePayload = () => Promise.resolve(payload)
  return client
}
