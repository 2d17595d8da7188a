import {
  authorizationCodeGrant,
  buildAuthorizationUrl,
  buildEndSessionUrl,
  ClientError,
  refreshTokenGrant,
  ResponseBodyError,
  tokenRevocation,
  WWWAuthenticateChallengeError,
} from 'openid-client'
import type { TokenEndpointResponse, TokenEndpointResponseHelpers } from 'openid-client'
import { proofFromClaims } from '../redirect/issuer'
import type { RedirectIssuer } from '../redirect/issuer'
import { judgeTokenError } from '../redirect/issuer-errors'
import type { Offered, TokenError } from '../redirect/issuer-errors'
import { discoverClient } from './discovery'
import type { OidcClient } from './discovery'
import { readProfile, rereadProfile, toUser } from './profile'
import type { OidcSettings } from './settings'

type Tokens = TokenEndpointResponse & TokenEndpointResponseHelpers

/** An issuer that has disabled someone is heard within this time, however long its tokens last. */
const MAX_REFRESH_INTERVAL_SECONDS = 60 * 60
/** Cognito's issuer has several hosts, and always ends in the pool's id, like `/eu-west-1_AbC123xyZ`. */
const COGNITO_ISSUER = /\/[a-z]{2,4}(?:-[a-z]+)+-\d+_[A-Za-z\d]+$/

export function createOidcIssuer(settings: OidcSettings): RedirectIssuer {
  const { NUXT_AUTH_OIDC_PARAMS: extraParameters = new URLSearchParams() } = settings
  // The browser can drop `max_age` from the URL, so the ID token's `auth_time` is held against it.
  const maxAge = extraParameters.has('max_age') ? Number(extraParameters.get('max_age')) : undefined
  let discovered: Promise<OidcClient> | undefined

  /** On first use, and again after a failure: the issuer may be down when this server starts. */
  function useClient(): Promise<OidcClient> {
    return discovered ??= discoverClient(settings).catch((error: unknown) => {
      discovered = undefined
      throw error
    })
  }

  return {
    providerId: 'oidc',
    audience: `${settings.NUXT_AUTH_OIDC_ISSUER} ${settings.NUXT_AUTH_OIDC_CLIENT_ID}`,
    trustsEmail: settings.NUXT_AUTH_TRUST_EMAIL,

    async signInUrl({ callbackUrl, state, nonce, codeChallenge, isOnlineOnly, need }) {
      const client = await useClient()
      const scopes = client.scopes.filter(scope => !isOnlineOnly || scope !== 'offline_access')
      // An empty value leaves its parameter out, which is how `prompt=` drops the default below.
      const parameters = new URLSearchParams([...extraParameters].filter(([, value]) => value !== ''))
      // A strict issuer ignores `offline_access` without it.
      if (scopes.includes('offline_access') && !extraParameters.has('prompt')) parameters.set('prompt', 'consent')
      if (need) askForNewSignIn(parameters)
      parameters.set('redirect_uri', callbackUrl)
      parameters.set('scope', scopes.join(' '))
      parameters.set('state', state)
      parameters.set('nonce', nonce)
      parameters.set('code_challenge', codeChallenge)
      parameters.set('code_challenge_method', 'S256')
      return buildAuthorizationUrl(client.forSignIn, parameters).href
    },

    async redeem(callback, { state, nonce, codeVerifier }) {
      const client = await useClient()
      const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: codeVerifier, idTokenExpected: true, maxAge }
      const tokens = await authorizationCodeGrant(client.forSignIn, callback, checks).catch(judgeCodeError)
      if (tokens === 'online-only') return tokens
      const claims = tokens?.claims()
      if (!tokens || !claims) return null
      return {
        user: await readProfile(client, tokens.access_token, toUser(claims.sub, claims)),
        profileAtMs: Date.now(),
        expiresAtMs: expiryOf(tokens, tokens.refresh_token),
        refreshToken: tokens.refresh_token,
        signOutHint: tokens.id_token,
        proof: proofFromClaims(claims),
      }
    },

    async refresh(grant) {
      const client = await useClient()
      const tokens = await refreshTokenGrant(client.forSession, grant.refreshToken).catch(error => nullIfRefused(error, 'refresh token'))
      const claims = tokens?.claims()
      if (!tokens || (claims && claims.sub !== grant.user.id)) return null
      const refreshToken = tokens.refresh_token ?? grant.refreshToken
      const user = await rereadProfile(client, tokens.access_token, toUser(grant.user.id, claims), grant.user)
      return {
        user: user ?? grant.user,
        profileAtMs: user ? Date.now() : grant.profileAtMs,
        expiresAtMs: expiryOf(tokens, refreshToken),
        refreshToken,
        signOutHint: tokens.id_token ?? grant.signOutHint,
      }
    },

    async revoke({ refreshToken }) {
      const { forSession, metadata } = await useClient()
      if (refreshToken && metadata.revocation_endpoint) {
        await tokenRevocation(forSession, refreshToken, { token_type_hint: 'refresh_token' })
      }
    },

    async signOutUrl({ signOutHint }, returnUrl) {
      const { forSession, metadata } = await useClient()
      if (!metadata.end_session_endpoint) return undefined
      // Cognito lists the endpoint, but answers the standard parameters with an error page.
      if (COGNITO_ISSUER.test(metadata.issuer)) return buildEndSessionUrl(forSession, { logout_uri: returnUrl }).href
      return buildEndSessionUrl(forSession, { post_logout_redirect_uri: returnUrl, ...signOutHint && { id_token_hint: signOutHint } }).href
    },
  }
}

/** Both, since some issuers take `max_age=0` for no limit, and only `max_age` obliges one to send `auth_time`. */
function askForNewSignIn(parameters: URLSearchParams): void {
  const others = (parameters.get('prompt')?.split(' ') ?? []).filter(prompt => prompt !== 'login' && prompt !== 'none')
  parameters.set('prompt', ['login', ...others].join(' '))
  parameters.set('max_age', '0')
}

function expiryOf(tokens: Tokens, refreshToken: string | undefined): number {
  const idToken = tokens.claims()
  const seconds = tokens.expires_in ?? (idToken ? idToken.exp - Date.now() / 1000 : MAX_REFRESH_INTERVAL_SECONDS)
  return Date.now() + 1000 * (refreshToken ? Math.min(seconds, MAX_REFRESH_INTERVAL_SECONDS) : seconds)
}

function judgeCodeError(error: unknown): 'online-only' | null {
  const refusal = nullIfRefused(error, 'code')
  // Keycloak says this only now, after the person has signed in, if they lack the role offline_access.
  return readTokenError(error)?.code === 'not_allowed' ? 'online-only' : refusal
}

function nullIfRefused(error: unknown, offered: Offered): null {
  const answer = readTokenError(error)
  if (!answer) throw error
  return judgeTokenError(answer, offered, 'NUXT_AUTH_OIDC_CLIENT_ID with NUXT_AUTH_OIDC_CLIENT_SECRET')
}

function readTokenError(error: unknown): TokenError | undefined {
  if (error instanceof ResponseBodyError) return { status: error.status, code: error.error, description: error.error_description }
  // A token endpoint challenges only the client.
  if (error instanceof WWWAuthenticateChallengeError) return { status: error.status, code: 'invalid_client' }
  // The library gives the bare response when the body is no OAuth error.
  if (error instanceof ClientError && error.cause instanceof Response && !error.cause.ok) return { status: error.cause.status }
  return undefined
}
