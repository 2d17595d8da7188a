import { hash } from 'node:crypto'
import { getQuery, getRequestHost, sendRedirect } from 'h3'
import type { H3Event } from 'h3'
import { withQuery } from 'ufo'
import { authError } from '../../../../shared/errors'
import { safeRedirectPath } from '../../../../shared/redirect'
import { reportError } from '../../../../shared/report'
import { refuseCrossOriginWrite } from '../../http/origin'
import type { Site } from '../../settings/site'
import type { ProviderRoute } from '../provider'
import { reportRefusal, reportSparingly } from '../refusal-log'
import type { Attempts, Intent } from './attempts'
import { awaitIssuer, CALLBACK_WAIT_MS } from './deadline'
import type { RedirectIssuer } from './issuer'
import { nameIssuerError } from './issuer-errors'
import { isLoopback } from './secure-url'
import type { Sessions } from './sessions'

/** The sign-in page has a sentence for each. The issuer's own words are never shown: anyone can put words in a URL. */
type Failure = 'expired' | 'denied' | 'refused' | 'failed'

const MAX_RETURN_PATH_LENGTH = 1000

export function createRedirectRoutes(site: Site, issuer: RedirectIssuer, attempts: Attempts, sessions: Sessions): Record<string, ProviderRoute> {
  // From settings alone: a forged Host header must not choose where the code is sent.
  const routesUrl = `${site.url}/api/auth/${issuer.providerId}`
  const callbackUrl = `${routesUrl}/callback`
  const signInPageUrl = `${site.pagesUrl}/sign-in`

  function failureUrl(failure: Failure, returnPath: string): string {
    return `${signInPageUrl}?${new URLSearchParams({ error: failure, redirect: returnPath })}`
  }

  function reportFailure(error: unknown, returnPath: string): string {
    reportSparingly(String(error), error)
    return failureUrl('failed', returnPath)
  }

  async function beginSignIn(event: H3Event): Promise<string> {
    const { redirect, screen, moved } = getQuery(event)
    // The attempt's cookie must be on the host that the issuer returns to. Once only, since a proxy may rewrite every Host.
    if (!moved && isOnAnotherHost(event, site)) return withQuery(`${routesUrl}/sign-in`, { redirect, screen, moved: 1 })
    return leaveForIssuer(event, { returnPath: toReturnPath(redirect, site) }, screen === 'sign-up')
  }

  async function leaveForIssuer(event: H3Event, intent: Intent, isSignUp = false): Promise<string> {
    const { state, nonce, codeVerifier, returnPath, isOnlineOnly } = await attempts.begin(event, intent)
    const request = { callbackUrl, state, nonce, codeChallenge: hash('sha256', codeVerifier, 'base64url'), isSignUp, isOnlineOnly }
    return awaitIssuer(issuer.signInUrl(request)).catch((error: unknown) => reportFailure(error, returnPath))
  }

  async function finishSignIn(event: H3Event): Promise<string> {
    const callback = new URL(callbackUrl + new URL(event.node.req.url ?? '', site.origin).search)
    // Without this, another site could sign a visitor in to an account of its choosing.
    const attempt = await attempts.take(event, callback.searchParams.get('state') ?? '')
    if (!attempt) return failureUrl('expired', site.homePath)

    const { returnPath } = attempt
    const issuerError = callback.searchParams.get('error')
    if (issuerError) return failureUrl(noteCallbackError(issuerError, callback.searchParams.get('error_description') ?? ''), returnPath)
    if (!callback.searchParams.get('code')) return failureUrl('refused', returnPath)

    try {
      const grant = await awaitIssuer(issuer.redeem(callback, attempt), CALLBACK_WAIT_MS)
      // The sealed attempt remembers the second try, so an issuer that goes on refusing causes no loop.
      if (grant === 'online-only' && !attempt.isOnlineOnly) return await leaveForIssuer(event, { returnPath, isOnlineOnly: true })
      if (!grant || grant === 'online-only') return failureUrl('refused', returnPath)
      await sessions.start(event, grant)
      return site.url + returnPath
    }
    catch (error) {
      return reportFailure(error, returnPath)
    }
  }

  /** `url` is the browser's next stop, where the issuer ends its own session. */
  async function signOut(event: H3Event): Promise<{ url: string | null }> {
    refuseCrossOriginWrite(event)
    const grant = await sessions.end(event)
    const url = grant && await awaitIssuer(issuer.signOutUrl(grant, signInPageUrl)).catch(reportError)
    return { url: url ?? null }
  }

  return {
    'GET /sign-in': async event => sendRedirect(event, await beginSignIn(event)),
    'GET /callback': async event => sendRedirect(event, await finishSignIn(event)),
    'POST /sign-out': signOut,
  }
}

/** A path on this site that fits in a cookie, and does not start the flow over. */
function toReturnPath(target: unknown, site: Site): string {
  const path = safeRedirectPath(target, site.homePath)
  return path.length > MAX_RETURN_PATH_LENGTH || path.startsWith('/api/auth/') ? site.homePath : path
}

/** The header decides only whether the browser is moved, never where to. */
function isOnAnotherHost(event: H3Event, site: Site): boolean {
  const own = new URL(site.origin)
  const asked = URL.parse(`http://${getRequestHost(event, { xForwardedHost: true })}`)
  if (!asked || asked.hostname === own.hostname) return false
  // For a public site, a loopback name is the one that its proxy calls it by.
  return isLoopback(own) || !isLoopback(asked)
}

function noteCallbackError(code: string, description: string): Failure {
  const answer = `The sign-in provider answered with ${nameIssuerError({ code, description })}.`
  if (code === 'access_denied') {
    reportRefusal('callback denied', answer)
    return 'denied'
  }
  reportSparingly('callback failed', authError('provider', `${answer} Check the client's registration and scopes.`))
  return 'failed'
}
