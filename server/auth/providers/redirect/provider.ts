import { hash } from 'node:crypto'
import type { RawSettings } from '../../settings/raw'
import { useSite } from '../../settings/runtime'
import { deriveAppSecret } from '../../settings/secret'
import type { Site } from '../../settings/site'
import { settleVerification } from '../claims'
import type { AuthProvider } from '../provider'
import { createAttempts } from './attempts'
import { createCookies } from './cookies'
import type { RedirectIssuer } from './issuer'
import { createLedger } from './ledger'
import { createRedirectRoutes } from './routes'
import { createSeal } from './seal'
import { createSessionCookie } from './session-cookie'
import { createSessions } from './sessions'

/** Signs in on the issuer's own page, and keeps the result in a sealed cookie. */
export function createRedirectProvider(settings: RawSettings, issuer: RedirectIssuer): AuthProvider {
  const { providerId, audience } = issuer
  const site = useSite()
  const appName = nameApp(site, settings, audience)
  const cookies = createCookies(site, appName, providerId)
  const formerCookies = appName === PLAIN_APP_NAME ? undefined : createCookies(site, PLAIN_APP_NAME, providerId)
  const attempts = createAttempts(cookies, createSeal(settings, `attempt ${audience}`))
  // Under a key of its own, so that what the store holds is no cookie.
  const ledger = createLedger(createSeal(settings, `renewal ${audience}`))
  const sessionCookie = createSessionCookie(cookies, createSeal(settings, `session ${audience}`), formerCookies)
  const sessions = createSessions(issuer, sessionCookie, ledger)

  return {
    name: providerId,
    routes: createRedirectRoutes(site, issuer, attempts, sessions),
    confirmSession: (_event, session) => sessions.isSignedOut(session.sessionId!) ? null : session,
    async getSession(event) {
      const session = await sessions.resume(event)
      const { atMs, hasSecondFactor } = session?.grant.proof ?? {}
      return session && {
        provider: providerId,
        // Trust is not sealed into the cookie, so that turning it off bites at once.
        user: settleVerification({ ...session.grant.user, updatedAt: new Date(session.grant.profileAtMs) }, issuer.trustsEmail),
        sessionId: session.id,
        signOutId: session.id,
        authenticatedAt: atMs === undefined ? undefined : new Date(atMs),
        hasSecondFactor,
        expiresAt: new Date(Math.min(session.grant.expiresAtMs, session.endsAtMs)),
      }
    },
  }
}

/** What cookie names started with in the first release, and still do on a site without a port. */
export const PLAIN_APP_NAME = 'gatehouse'

/**
 * Browsers share cookies between the ports of a host, so apps there would overwrite each other's.
 * Instances that can open each other's sessions get the same name.
 */
export function nameApp(site: Site, settings: RawSettings, audience: string): string {
  if (!new URL(site.origin).port) return PLAIN_APP_NAME
  return `${PLAIN_APP_NAME}-${hash('sha256', deriveAppSecret(settings, 'gatehouse:cookie-name') + audience).slice(0, 8)}`
}
