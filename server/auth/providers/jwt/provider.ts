import { getCookie } from 'h3'
import type { H3Event } from 'h3'
import type { ProviderSession } from '../../../../shared/identity'
import { createCredentialCache } from '../../cache/credential-cache'
import { getBearerToken, readHeader } from '../../http/request'
import { parseSettings } from '../../settings/parse'
import type { RawSettings } from '../../settings/raw'
import { assuranceFromClaims } from '../assurance-claims'
import { dateFromSeconds, settleVerification } from '../claims'
import type { AuthProvider } from '../provider'
import { createRemoteKeys } from '../remote-keys'
import { verifyJwt } from '../verify-jwt'
import { RECIPES } from './recipes'
import { jwtSettings } from './settings'

export function createJwtProvider(raw: RawSettings): AuthProvider {
  const settings = parseSettings(jwtSettings, raw)
  const { NUXT_AUTH_JWT_COOKIE: cookieName, NUXT_AUTH_JWT_HEADER: headerName } = settings
  const keys = createRemoteKeys(settings.NUXT_AUTH_JWT_JWKS_URL)
  const expected = {
    // Issuers and the people who type them disagree about the trailing slash.
    issuer: settings.NUXT_AUTH_JWT_ISSUER.map(issuer => issuer.replace(/\/$/, '')).flatMap(issuer => [issuer, `${issuer}/`]),
    audience: settings.NUXT_AUTH_JWT_AUDIENCE,
  }

  // A proxy that sets the header does so from a cookie of its own, so it is as ambient as one.
  function readAmbientToken(event: H3Event): string | undefined {
    return (headerName && readHeader(event, headerName)?.replace(/^Bearer +/i, '')) || (cookieName && getCookie(event, cookieName))
  }

  async function verify(token: string, transport: ProviderSession['transport']): Promise<ProviderSession | null> {
    const claims = await verifyJwt(token, keys, expected)
    const person = claims && RECIPES[settings.NUXT_AUTH_JWT_RECIPE](claims)
    if (!claims || !person) return null
    const user = settleVerification(person.user, settings.NUXT_AUTH_TRUST_EMAIL)
    const expiresAt = dateFromSeconds(claims.exp)
    return Object.freeze({ provider: 'jwt', ...assuranceFromClaims(claims), ...person, user, expiresAt, transport, claims })
  }

  // Apart, or a token first seen as a bearer would skip the origin check as a cookie.
  const endOf = (session: ProviderSession | null): Date | undefined => session?.expiresAt
  const verified = { bearer: createCredentialCache(endOf), cookie: createCredentialCache(endOf) }

  return {
    name: 'jwt',
    credentialHeaders: headerName ? [headerName] : [],
    getSession(event) {
      const bearer = getBearerToken(event)
      const token = bearer ?? readAmbientToken(event)
      const transport = bearer && headerName !== 'authorization' ? 'bearer' : 'cookie'
      return token ? verified[transport].get(token, () => verify(token, transport)) : null
    },
  }
}
