// Every way in ends with Better Auth making a session.
// This is the one place that decides whether it may, and what the session has shown.
import { AsyncLocalStorage } from 'node:async_hooks'
import { getCurrentAdapter } from 'better-auth'
import type { AuthContext, BetterAuthPlugin, GenericEndpointContext } from 'better-auth'
import { APIError, createAuthEndpoint } from 'better-auth/api'
import { generateRandomString } from 'better-auth/crypto'
import type { ProviderSession } from '../../../../shared/identity'
import type { Accounts } from './accounts'
import { FLOW_COOKIES } from './cookies'
import { findAuthenticatorApp } from './factor-rows'
import type { PasskeyRow } from './factor-rows'

/** What a session's row says of how it was signed in. */
export interface Proof {
  signInMethod?: string | null
  passkeyId?: string | null
  twoFactorId?: string | null
}

/** One request of ours to Better Auth. */
export interface Call {
  startedAt: Date
  /** The session that the browser has already. */
  current?: ProviderSession
  /** What holds if Better Auth accepts the request. */
  proof?: Proof
  /** The stored password that the request's was compared with. */
  checkedPasswordHash?: string
  /** Set once a passkey's signature has been checked. */
  passkey?: { credentialId: string, isUserVerified: boolean }
}

/** A sign-in that has passed its first step. */
export interface WaitingSignIn {
  userId: string
  signInMethod: string
  startedAtMs: number
}

export const calls: AsyncLocalStorage<Call> = new AsyncLocalStorage()

/** In the answer, or in a callback's redirect as `error`, when the session was held back. */
export const SECOND_STEP_CODE = 'TWO_FACTOR_REQUIRED'
export const WAITING_SIGN_IN_PATH = '/two-factor/waiting'

const SECOND_STEP_SECONDS = 10 * 60
/** Here Better Auth swaps a session for a new one. That is no sign-in, so the new one is no more recent than the old. */
const RENEWING_PATHS = ['/change-password', '/two-factor/verify-totp', '/two-factor/disable', '/passkey/verify-registration']

export function hasSecondFactor({ passkeyId, twoFactorId }: Proof): boolean {
  return Boolean(passkeyId || twoFactorId)
}

export function createSessionGate(accounts: Accounts): BetterAuthPlugin {
  async function endReplacedSession({ userId }: { userId: string }): Promise<void> {
    const current = calls.getStore()?.current
    if (current?.user.id === userId) await accounts.deleteSession(current)
  }

  return {
    id: 'gatehouse-session-gate',
    init(context) {
      const before = async ({ userId }: { userId: string }, endpoint: GenericEndpointContext | null): Promise<{ data: Proof }> => {
        return { data: await admit(context, userId, endpoint) }
      }
      return { options: { databaseHooks: { session: { create: { before, after: endReplacedSession } } } } }
    },
    endpoints: { findWaitingSignIn: createAuthEndpoint(WAITING_SIGN_IN_PATH, { method: 'GET' }, findWaitingSignIn) },
  }
}

/** A way in that is not known here shows no second factor, and so is asked for a code. */
async function admit(context: AuthContext, userId: string, endpoint: GenericEndpointContext | null): Promise<Proof & { createdAt?: Date }> {
  const shown = { ...calls.getStore()?.proof, ...await readPasskeyProof(context) }
  const renewed = endpoint && RENEWING_PATHS.includes(endpoint.path) ? endpoint.context.session?.session : undefined
  if (renewed?.userId === userId) {
    const { createdAt, signInMethod, passkeyId, twoFactorId } = renewed
    return { createdAt, signInMethod, passkeyId, twoFactorId, ...shown }
  }

  const signInMethod = shown.signInMethod ?? nameWayIn(endpoint)
  const app = await findAuthenticatorApp(await getCurrentAdapter(context.adapter), userId)
  if (!app?.verified || hasSecondFactor(shown)) return { ...shown, signInMethod }

  if (endpoint) await waitForCode(endpoint, userId, signInMethod)
  // Thrown as Better Auth throws a redirect: it is the answer, and the endpoint goes no further.
  throw new APIError('OK', { code: SECOND_STEP_CODE })
}

/** A key that got its PIN only after it was added may have got it from a thief, so it must have had one both times. */
async function readPasskeyProof(context: AuthContext): Promise<Proof> {
  const used = calls.getStore()?.passkey
  if (!used?.isUserVerified) return {}
  const adapter = await getCurrentAdapter(context.adapter)
  const passkey = await adapter.findOne<PasskeyRow>({ model: 'passkey', where: [{ field: 'credentialID', value: used.credentialId }] })
  return passkey?.verifiesUser ? { passkeyId: passkey.id } : {}
}

/** `password`, `passkey`, or the id of a social provider. */
function nameWayIn(endpoint: GenericEndpointContext | null): string {
  if (calls.getStore()?.passkey) return 'passkey'
  return endpoint?.params?.id ?? 'password'
}

/** Leaves the rows and the cookie that the two-factor plugin's endpoints look for. Its own hook does so only after a password. */
async function waitForCode(endpoint: GenericEndpointContext, userId: string, signInMethod: string): Promise<void> {
  const { internalAdapter, createAuthCookie, secret } = endpoint.context
  const identifier = `2fa-${generateRandomString(32)}:${signInMethod}`
  // From before the password was read, so that a reset in the meantime counts as later.
  const createdAt = calls.getStore()?.startedAt ?? new Date()
  const expiresAt = new Date(createdAt.getTime() + SECOND_STEP_SECONDS * 1000)
  await internalAdapter.createVerificationValue({ identifier, value: userId, createdAt, expiresAt })
  await internalAdapter.createVerificationValue({ identifier: `2fa-attempts-${identifier}`, value: '0', expiresAt })
  const cookie = createAuthCookie(FLOW_COOKIES.secondStep, { maxAge: SECOND_STEP_SECONDS })
  await endpoint.setSignedCookie(cookie.name, identifier, secret, cookie.attributes)
}

/** An endpoint, so that it reads the cookie exactly as the one that takes the code will. No route leads to it. */
async function findWaitingSignIn(endpoint: GenericEndpointContext): Promise<{ waiting: WaitingSignIn | null }> {
  const { internalAdapter, createAuthCookie, secret } = endpoint.context
  const identifier = await endpoint.getSignedCookie(createAuthCookie(FLOW_COOKIES.secondStep).name, secret)
  const row = identifier && await internalAdapter.findVerificationValue(identifier)
  if (!row || row.expiresAt.getTime() < Date.now()) return { waiting: null }
  const signInMethod = identifier.slice(identifier.indexOf(':') + 1)
  return { waiting: { userId: row.value, signInMethod, startedAtMs: row.createdAt.getTime() } }
}
