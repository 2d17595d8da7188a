import type { H3Event } from 'h3'
import { authError } from '../../../../shared/errors'
import type { ProviderSession } from '../../../../shared/identity'
import { inEnglish } from '../../../../shared/messages/english'
import { PASSWORD_PROVIDER_ID } from '../../../../shared/social-sign-in'
import { createCredentialCache } from '../../cache/credential-cache'
import type { RawSettings } from '../../settings/raw'
import { BUILT_IN_ORDER } from '../../settings/registry'
import { useSite } from '../../settings/runtime'
import { storeRegistry } from '../../stores/selected'
import { beforeDeadline, toProviderOutage } from '../outage'
import type { AuthProvider, ProviderRoute } from '../provider'
import type { Accounts } from './accounts'
import { createAddressRoutes } from './address-change'
import { createAuthenticatorRoutes } from './authenticator-routes'
import { createBetterAuth } from './better-auth'
import { ACCEPTED_COOKIE, createCookieReader, removeCookie } from './cookies'
import type { LocalEvent } from './cookies'
import { requireRightToChange } from './factor-changes'
import { listFactors } from './factor-rows'
import { passCookies, rethrowAsUnavailable, unavailableError } from './forward'
import { createSessionRoutes, recordUse } from './own-sessions'
import { createPasskeyRoutes } from './passkey-routes'
import { createRouteContext } from './route-context'
import { createLocalRoutes } from './routes'
import { hasSecondFactor } from './session-gate'
import type { Proof } from './session-gate'
import { createSocialRoutes } from './social-routes'
import { fromStoredAddress } from './stored-address'
import { startSweep } from './sweep'
import { listAccounts } from './ways-in'

const MAX_VERIFY_MS = 3500

/** Email and password, in your own database. Better Auth knows who someone is, and nothing about workspaces. */
export async function createLocalProvider(settings: RawSettings): Promise<AuthProvider> {
  const accounts = await openAccounts(settings)
  const auth = createBetterAuth(settings, accounts)
  startSweep(auth)
  const listCookies = createCookieReader(useSite())
  const verified = createCredentialCache<ProviderSession | null>(session => session?.expiresAt)
  const outagesByEvent = new WeakMap<H3Event, Error>()

  async function verify(event: H3Event, cookie: string): Promise<ProviderSession | null> {
    const request = { headers: new Headers({ cookie }), returnHeaders: true } as const
    // Extending a session is a write, and a full disk must not keep anyone from reading.
    const lookUp = auth.api.getSession(request).catch(() => auth.api.getSession({ ...request, query: { disableRefresh: true } }))
    const { response: found, headers } = await beforeDeadline(lookUp, MAX_VERIFY_MS, unavailableError)
    if (!found) return null
    passCookies(event, headers) // a session in use is extended once a day
    const { user, session } = found
    const identity = Object.freeze({
      provider: 'local',
      user: { id: user.id, email: fromStoredAddress(user.email), emailVerified: user.emailVerified, displayName: user.name },
      sessionId: session.id,
      expiresAt: session.expiresAt,
      authenticatedAt: session.createdAt,
      hasSecondFactor: hasSecondFactor(session as Proof),
    })
    await recordUse(auth, identity, session)
    return identity
  }

  async function findSession(event: H3Event, cookie: string): Promise<ProviderSession | null> {
    try {
      const session = await verified.get(cookie, () => verify(event, cookie))
      if (!session || await accounts.stillHolds(session)) return session
      verified.forget(cookie)
      return await verify(event, cookie)
    }
    catch (cause) {
      const outage = toProviderOutage(cause)
      outagesByEvent.set(event, outage)
      throw outage
    }
  }

  async function getSession(event: LocalEvent): Promise<ProviderSession | null> {
    for (const { header } of listCookies(event)) {
      const session = await findSession(event, header)
      if (!session) continue
      event[ACCEPTED_COOKIE] = { header, session }
      return session
    }
    return null
  }

  async function confirmSession(event: H3Event, session: ProviderSession): Promise<ProviderSession | null> {
    if (!await accounts.stillHolds(session)) return getSession(event)
    await recordUse(auth, session)
    return session
  }

  /** Better Auth's own sign-out answers with success even if the session could not be deleted. */
  async function endSession(event: H3Event): Promise<void> {
    try {
      // All of them, or the next request would be signed in by another. Those of other apps stay.
      for (const cookie of listCookies(event)) {
        const session = await findSession(event, cookie.header)
        if (!session) continue
        await accounts.deleteSession(session)
        removeCookie(event, useSite(), cookie)
      }
    }
    catch (cause) {
      throw authError('provider', inEnglish('outage.signOut'), cause)
    }
  }

  async function exportAccount(userId: string): Promise<object> {
    const factors = await listFactors((await auth.$context).adapter, userId).catch(rethrowAsUnavailable)
    const accounts = await listAccounts(auth, userId)
    return { ...factors, connections: accounts.filter(({ providerId }) => providerId !== PASSWORD_PROVIDER_ID) }
  }

  /** The middleware has asked for the session already. If it waited for the database in vain, a route does not wait again. */
  function failingFast(route: ProviderRoute): ProviderRoute {
    return (event) => {
      const outage = outagesByEvent.get(event)
      return outage ? Promise.reject(outage) : route(event)
    }
  }

  const context = createRouteContext({ auth, accounts, findSession: getSession, endSession })
  // The only parts of Better Auth that can be reached from outside.
  const routes = Object.entries({
    ...await createSocialRoutes(context),
    ...createLocalRoutes(context),
    ...createAddressRoutes(context),
    ...createSessionRoutes(context),
    ...createPasskeyRoutes(context),
    ...createAuthenticatorRoutes(context),
  })
  return {
    name: 'local',
    getSession,
    confirmSession,
    exportAccount,
    confirmOwner: async event => void await requireRightToChange(context, event),
    routes: Object.fromEntries(routes.map(([name, route]) => [name, failingFast(route)])),
  }
}

/** An app's own store under the id `postgres` says nothing about where we may write, so its accounts stay in their file. */
export async function openAccounts(settings: RawSettings): Promise<Accounts> {
  const store = storeRegistry.find(settings.NUXT_AUTH_STORE ?? '')
  const isOurPostgres = store?.id === 'postgres' && store.order === BUILT_IN_ORDER
  if (isOurPostgres) return (await import('./postgres-accounts')).openPostgresAccounts(settings)
  return (await import('./sqlite-accounts')).openSqliteAccounts(settings)
}
