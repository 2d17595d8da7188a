import type { AuthObject } from '@clerk/backend'
import { getAuthObjectForAcceptedToken, makeAuthObjectSerializable, signedOutAuthObject } from '@clerk/backend/internal'
import type { AuthenticateRequestOptions, RequestState } from '@clerk/backend/internal'
import { appendResponseHeader, sendRedirect, setResponseHeader } from 'h3'
import type { H3Event } from 'h3'
import { authError } from '../../../../shared/errors'
import type { ProviderSession } from '../../../../shared/identity'
import { inEnglish } from '../../../../shared/messages/english'
import { createCredentialCache } from '../../cache/credential-cache'
import { assuranceFromFactorAges } from '../assurance-claims'
import { beforeDeadline } from '../outage'
import type { AuthProvider } from '../provider'
import { createAuthenticator } from './authenticate'
import { createBackendApi } from './backend-api'
import { profileFromClaims } from './profile'
import { isPageLoad, readVisibleRequest } from './request'
import type { VisibleRequest } from './request'
import type { ClerkSettings } from './settings'
import { createTemplateTokens } from './template-tokens'
import { createUserLookup } from './user-lookup'
import { createWebhookRoute } from './webhook'

/** For all the calls to Clerk that one request needs, together. */
const DEADLINE_MS = 3300
const tooLate = (): Error => authError('provider', inEnglish('outage.providerLate', { provider: 'Clerk' }))

interface Outcome {
  session: ProviderSession | null
  context: object
  /** Of a handshake. */
  headers?: Headers
}

const SIGNED_OUT_CONTEXT = toEventContext()

export async function createClerkProvider(settings: ClerkSettings): Promise<AuthProvider> {
  const api = createBackendApi(settings)
  const authenticate = await createAuthenticator(settings, api)
  const users = createUserLookup(api)
  const verified = createCredentialCache<Outcome>(({ session }) => session?.expiresAt)

  async function identify(request: VisibleRequest): Promise<Outcome> {
    const state = await authenticate(request)
    const auth = state?.toAuth()
    // A token from a JWT template has no session id: it was made for another service, which must not replay it here.
    if (!auth?.userId || !auth.sessionId || state?.headers.has('location')) {
      return { session: null, context: SIGNED_OUT_CONTEXT, headers: state?.headers }
    }

    const claims = auth.sessionClaims
    const user = profileFromClaims(auth.userId, claims) ?? await users.find(auth.userId)
    const session: ProviderSession | null = user && Object.freeze({
      provider: 'clerk',
      user,
      expiresAt: new Date(claims.exp * 1000),
      sessionId: auth.sessionId,
      ...assuranceFromFactorAges(claims),
      transport: request.bearer ? 'bearer' : 'cookie',
      claims,
    })
    return { session, context: state && session ? toEventContext(state) : SIGNED_OUT_CONTEXT, headers: state?.headers }
  }

  return {
    name: 'clerk',
    routes: { 'POST /webhook': createWebhookRoute(settings.NUXT_CLERK_WEBHOOK_SIGNING_SECRET, users) },
    getToken: createTemplateTokens(api),
    markSignedOut: event => void Object.assign(event.context, SIGNED_OUT_CONTEXT),
    getSession(event) {
      Object.assign(event.context, SIGNED_OUT_CONTEXT)
      const verify = (): Promise<Outcome> => beforeDeadline(identify(readVisibleRequest(event)), DEADLINE_MS, tooLate)
      const adopt = ({ session, context }: Outcome): ProviderSession | null => Object.assign(event.context, context) && session
      // A page load may begin or end a handshake. Any other request is judged by its two headers alone.
      if (isPageLoad(event)) return verify().then(outcome => relayHandshake(event, outcome.headers).then(() => adopt(outcome)))
      const { authorization = '', cookie = '' } = event.node.req.headers
      const outcome = verified.get(`${authorization}\n${cookie}`, verify)
      return outcome instanceof Promise ? outcome.then(adopt) : adopt(outcome)
    },
  }
}

/** Relays cookies and the redirect only. Clerk's other headers open CORS to the `null` origin and quote claims. */
async function relayHandshake(event: H3Event, headers: Headers = new Headers()): Promise<void> {
  for (const cookie of headers.getSetCookie()) appendResponseHeader(event, 'set-cookie', cookie)
  const location = headers.get('location')
  if (location || headers.has('set-cookie')) setResponseHeader(event, 'cache-control', 'private, no-store')
  if (location) await sendRedirect(event, location, 307)
}

interface AuthOptions extends Pick<AuthenticateRequestOptions, 'acceptsToken'> {
  treatPendingAsSignedOut?: boolean
}

/** What Clerk's own middleware would put in `event.context`. With no `state`, the request is signed out. */
export function toEventContext(state?: RequestState): object {
  const toAuth = (options?: AuthOptions): AuthObject => state?.toAuth(options) ?? signedOutAuthObject()

  return {
    auth: (options?: AuthOptions) => getAuthObjectForAcceptedToken({ authObject: toAuth(options), acceptsToken: options?.acceptsToken }),
    // This goes into the page. Dropping the functions drops the token, which only they hold.
    __clerk_initial_state: makeAuthObjectSerializable({ ...toAuth() }),
  }
}
