import { AuthenticationException, GenericServerException, OauthException, UnauthorizedException } from '@workos-inc/node'
import type { AuthenticationResponse } from '@workos-inc/node'
import { decodeJwt } from 'jose'
import { authError } from '../../../../shared/errors'
import { proofFromClaims } from '../redirect/issuer'
import type { Grant, RedirectIssuer } from '../redirect/issuer'
import { judgeTokenError, noteRefusal } from '../redirect/issuer-errors'
import type { Offered, TokenError } from '../redirect/issuer-errors'
import { createRemoteKeys } from '../remote-keys'
import { verifyJwt } from '../verify-jwt'
import type { VerifiedClaims } from '../verify-jwt'
import { createWorkosSdk } from './sdk'
import type { WorkosSettings } from './settings'

export function createWorkosIssuer(settings: WorkosSettings): RedirectIssuer {
  const { NUXT_AUTH_WORKOS_CLIENT_ID: clientId, NUXT_AUTH_WORKOS_API_URL: apiUrl } = settings
  const { userManagement } = createWorkosSdk(settings)
  const keys = createRemoteKeys(userManagement.getJwksUrl(clientId))

  return {
    providerId: 'workos',
    audience: `${apiUrl} ${clientId}`,

    signInUrl: async ({ callbackUrl, state, codeChallenge, isSignUp, need }) => userManagement.getAuthorizationUrl({
      provider: 'authkit',
      redirectUri: callbackUrl,
      state,
      codeChallenge,
      codeChallengeMethod: 'S256',
      screenHint: isSignUp ? 'sign-up' : 'sign-in',
      maxAge: need && 0,
    }),

    async redeem(callback, { codeVerifier }) {
      const code = callback.searchParams.get('code') ?? ''
      const answer = await userManagement.authenticateWithCode({ code, codeVerifier }).catch(error => nullIfRefused(error, 'code'))
      if (!answer) return null
      // `iss` may be any domain that the customer has set up, and `aud` is often missing. The client's key set stands in for both.
      const claims = await verifyJwt(answer.accessToken, keys)
      if (!claims) {
        throw authError('provider', 'The access token from WorkOS has expired, or is not signed by the keys of NUXT_AUTH_WORKOS_CLIENT_ID.')
      }
      if (namesAnotherClient(claims, clientId)) {
        throw authError('provider', 'The access token from WorkOS is for another client than NUXT_AUTH_WORKOS_CLIENT_ID.')
      }
      return { ...toGrant(answer), proof: proofFromClaims(claims) }
    },

    // Relies on TLS: failing to fetch keys after a refresh would lose the rotated token.
    async refresh({ refreshToken }) {
      const answer = await userManagement.authenticateWithRefreshToken({ refreshToken })
        .catch(error => nullIfRefused(error, 'refresh token'))
      return answer && toGrant(answer)
    },

    async revoke({ signOutHint: sessionId }) {
      if (sessionId) await userManagement.revokeSession({ sessionId })
    },

    signOutUrl: async ({ signOutHint: sessionId }, returnTo) => sessionId && userManagement.getLogoutUrl({ sessionId, returnTo }),
  }
}

function namesAnotherClient({ client_id: claimed, iss = '' }: VerifiedClaims, clientId: string): boolean {
  const named = claimed ?? /\/(client_\w+)$/.exec(iss)?.[1]
  return named !== undefined && named !== clientId
}

/** The profile comes from the answer's `user`, since the token has none. */
function toGrant({ user, accessToken, refreshToken }: AuthenticationResponse): Grant {
  const { sub, sid, exp } = decodeJwt(accessToken)
  if (sub !== user.id || typeof sid !== 'string' || typeof exp !== 'number') {
    throw authError('provider', 'The access token from WorkOS lacks `sid` or `exp`, or names another user.')
  }
  const displayName = user.name || [user.firstName, user.lastName].filter(Boolean).join(' ') || undefined
  return {
    user: { id: user.id, email: user.email || undefined, emailVerified: user.emailVerified === true, displayName },
    profileAtMs: Date.now(),
    expiresAtMs: exp * 1000,
    refreshToken,
    signOutHint: sid,
  }
}

function nullIfRefused(error: unknown, offered: Offered): null {
  // The person has a step left to take, such as enrolling a second factor.
  if (error instanceof AuthenticationException) return noteRefusal({ status: error.status, code: error.code }, offered)
  const answer = readTokenError(error)
  if (!answer) throw error
  return judgeTokenError(answer, offered, 'NUXT_AUTH_WORKOS_CLIENT_ID with NUXT_AUTH_WORKOS_API_KEY')
}

function readTokenError(error: unknown): TokenError | undefined {
  if (error instanceof OauthException) return { status: error.status, code: error.error }
  if (error instanceof GenericServerException) return { status: error.status, code: error.code }
  if (error instanceof UnauthorizedException) return { status: error.status }
  // For a body that is not JSON, the SDK wraps an error whose class it does not export.
  const { rawStatus } = Object(error instanceof Error ? error.cause : undefined)
  return typeof rawStatus === 'number' ? { status: rawStatus } : undefined
}
