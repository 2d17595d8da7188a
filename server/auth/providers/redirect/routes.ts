import { hash } from 'node:crypto'
import { getQuery, getRequestHost, sendRedirect } from 'h3'
import type { H3Event } from 'h3'
import { withQuery } from 'ufo'
import { toRemedy } from '../../../../shared/access/decision'
import { CLOCK_SKEW_MS } from '../../../../shared/assurance'
import { authError } from '../../../../shared/errors'
import { safeRedirectPath } from '../../../../shared/redirect'
import { reportError } from '../../../../shared/report'
import { refuseCrossOriginWrite } from '../../http/origin'
import type { Site } from '../../settings/site'
import type { ProviderRoute } from '../provider'
import { reportRefusal, reportSparingly } from '../refusal-log'
import type { Attempts, Intent } from './attempts'
import { awaitIssuer, CALLBACK_WAIT_MS } from './deadline'
import type { Grant, RedirectIssuer } from './issuer'
import { nameIssuerError } from './issuer-errors'
import { isLoopback } from './secure-url'
import type { Sessions } from './sessions'

/** The sign-in page has a sentence for each. The issuer's own words are never shown: anyone can put words in a URL. */
type Failure = 'expired' | 'denied' | 'refused' | 'failed' | 'unconfirmed'

type Demand = NonNullable<Intent['demand']>

const MAX_RETURN_PATH_LENGTH = 1000

export function createRedirectRoutes(
  site: Site,
  issuer: RedirectIssuer,
  attempts: Attempts,
  sessions: Sessions,
): Record<string, ProviderRoute> {
  // From settings alone: a forged Host header must not choose where the code is sent.
  const routesUrl = `${site.url}/api/auth/${issuer.providerId}`
  const callbackUrl = `${routesUrl}/callback`
  const signInPageUrl = `${site.pagesUrl}/sign-in`

  function failureUrl(failure: Failure, { returnPath, demand }: Intent): string {
    // The sign-in page would send someone who is still signed in straight on, with no word of what happened.
    if (demand) return withQuery(`${site.pagesUrl}/confirm-sign-in`, { need: demand.need, redirect_url: returnPath, error: failure })
    return `${signInPageUrl}?${new URLSearchParams({ error: failure, redirect: returnPath })}`
  }

  function reportFailure(error: unknown, intent: Intent): string {
    reportSparingly(String(error), error)
    return failureUrl('failed', intent)
  }

  async function beginSignIn(event: H3Event): Promise<string> {
    const { redirect, screen, moved, need: asked } = getQuery(event)
    const need = toRemedy(asked)
    // The attempt's cookie must be on the host that the issuer returns to. Once only, since a proxy may rewrite every Host.
    if (!moved && isOnAnotherHost(event, site)) return withQuery(`${routesUrl}/sign-in`, { redirect, screen, need, moved: 1 })
    const demand = need && { need, atMs: Date.now() }
    return leaveForIssuer(event, { returnPath: toReturnPath(redirect, site), demand }, screen === 'sign-up')
  }

  async function leaveForIssuer(event: H3Event, intent: Intent, isSignUp = false): Promise<string> {
    const { state, nonce, codeVerifier, isOnlineOnly, demand } = await attempts.begin(event, intent)
    const codeChallenge = hash('sha256', codeVerifier, 'base64url')
    const request = { callbackUrl, state, nonce, codeChallenge, isSignUp, isOnlineOnly, need: demand?.need }
    return awaitIssuer(issuer.signInUrl(request)).catch((error: unknown) => reportFailure(error, intent))
  }

  async function finishSignIn(event: H3Event): Promise<string> {
    const callback = new URL(callbackUrl + new URL(event.node.req.url ?? '', site.origin).search)
    // Without this, another site could sign a visitor in to an account of its choosing.
    const attempt = await attempts.take(event, callback.searchParams.get('state') ?? '')
    if (!attempt) return failureUrl('expired', { returnPath: site.homePath })

    const { returnPath, demand } = attempt
    const issuerError = callback.searchParams.get('error')
    if (issuerError) return failureUrl(noteCallbackError(issuerError, callback.searchParams.get('error_description') ?? ''), attempt)
    if (!callback.searchParams.get('code')) return failureUrl('refused', attempt)

    try {
      const grant = await awaitIssuer(issuer.redeem(callback, attempt), CALLBACK_WAIT_MS)
      // The sealed attempt remembers the second try, so an issuer that goes on refusing causes no loop.
      if (grant === 'online-only' && !attempt.isOnlineOnly) return await leaveForIssuer(event, { returnPath, demand, isOnlineOnly: true })
      if (!grant || grant === 'online-only') return failureUrl('refused', attempt)
      if (demand && !meets(grant, demand)) return failureUrl(noteUnmetDemand(demand), attempt)
      await sessions.start(event, grant)
      return site.url + returnPath
    }
    catch (error) {
      return reportFailure(error, attempt)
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

function meets({ proof = {} }: Grant, { need, atMs }: Demand): boolean {
  return need === 'two-factor' ? proof.hasSecondFactor === true : (proof.atMs ?? 0) >= atMs - CLOCK_SKEW_MS
}

function noteUnmetDemand({ need }: Demand): Failure {
  const lack = need === 'two-factor' ? 'an `amr` that proves two factors' : 'a new `auth_time`'
  reportRefusal(`unmet ${need}`, `The sign-in provider was asked for a new sign-in, and answered without ${lack}.`)
  return 'unconfirmed'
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
