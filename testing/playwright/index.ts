// `nuxt-gatehouse/testing/playwright`. The server has no door for it:
// it signs up as a visitor would, and opens the store as an operator would.
import { randomUUID } from 'node:crypto'
import process from 'node:process'
import { setTimeout as sleep } from 'node:timers/promises'
import { loadAppAccess } from '../../cli/app-access'
import { inspectEnvironment } from '../../cli/environment/resolve'
import { readSite } from '../../cli/environment/site'
import { openStore } from '../../cli/store'
import { toStoredAddress } from '../../server/auth/providers/local/stored-address'
import type { RawSettings } from '../../server/auth/settings/raw'
import { deriveAppSecret } from '../../server/auth/settings/secret'
import type { Role } from '../../shared/access/roles'
import type { AuthenticatedSession } from '../../shared/session'
import type { AuthWorkspaceStore } from '../../shared/store'
import { checkRequest, makeProfile, reserveSeat } from '../seating'
import type { Person, PersonOptions, Seat } from '../seating'

export type { Person }

export interface SignInOptions extends PersonOptions {
  /** The folder with the app's `.env` and `gatehouse.access.ts`. Default: the current one. */
  rootDir?: string
  /** Settings that the server was given besides the environment and `.env`, such as its `NUXT_PUBLIC_SITE_URL`. */
  env?: RawSettings
  /** For a provider other than `local`: signs the page in by that provider's own means. */
  signIn?: () => Promise<unknown>
  /** Admits a site that is not on this machine. The users, workspaces and grants that a test makes stay there. */
  allowRemote?: boolean
}

/** A Playwright page or browser context. Its requests share its cookies. */
export interface Browser {
  request: {
    fetch: (url: string, init: { method: string, headers: Record<string, string>, data?: object }) =>
    Promise<{ status: () => number, text: () => Promise<string> }>
  }
}

export interface SignedInPerson extends Person {
  /** Under `local`, for a test of the sign-in form. */
  password?: string
}

/** Gives the JSON of a success, and throws otherwise. */
type Call = (path: string, data?: object) => Promise<unknown>

const LOOPBACK_HOST = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|\[::1\])$/
const MAX_WAIT_MS = 10_000
const POLL_MS = 50
const OTHER_STORE = 'The server does not use the store that these settings name. Pass its settings as env, or its folder as rootDir.'

const storesBySettings = new Map<string, AuthWorkspaceStore>()

/** Signs the page in to the running app as a new person with this role. Their workspace is the one that the app then opens. */
export async function signInAs(browser: Browser, role: Role, options: SignInOptions = {}): Promise<SignedInPerson> {
  const { rootDir = process.cwd() } = options
  const { env } = inspectEnvironment(rootDir, { ...process.env, ...options.env })
  refuseUnfitSite(env, options)
  await loadAppAccess(rootDir)
  checkRequest(role, options)

  const call = createCall(browser, env)
  await call('/api/auth/session')
  const store = await useStore(rootDir, env)
  let reserved: Promise<Seat> | undefined
  const reserve = (): Promise<Seat> => reserved ??= reserveSeat(store, role, options)
  const isClosed = env.NUXT_AUTH_SIGN_UP?.toLowerCase() === 'invited'

  const code = isClosed ? (await reserve()).token : undefined
  const password = options.signIn ? void await options.signIn() : await signUp(call, env, options, code)
  if (code && !await readSession(call)) await call('/api/invitations/accept', { token: code })

  const session = await readSession(call)
  if (!session) throw new Error('The page is not signed in. A signIn function must leave a cookie that the provider accepts.')
  const account = { provider: session.provider, providerUserId: session.providerUserId }
  // Before the first write where that is possible, so that a store which is not the server's is left as it was.
  if ((await store.findUserByAccount(account))?.userId !== session.user.id) throw new Error(OTHER_STORE)

  const { workspaceId, take } = await reserve()
  const userId = await take(account)
  await waitUntilSeen(call, { workspaceId, role, capabilities: options.capabilities ?? [] })
  return { userId, workspaceId, role, name: session.user.displayName ?? '', email: session.user.email ?? '', password }
}

function refuseUnfitSite(env: RawSettings, { allowRemote, signIn, name, email, emailVerified }: SignInOptions): void {
  const { origin } = readSite(env)
  if (!allowRemote && !LOOPBACK_HOST.test(new URL(origin).hostname)) {
    throw new Error(`${origin} is not on this machine, and signInAs would leave users and grants in its store. `
      + 'If that is meant, pass allowRemote.')
  }
  if (signIn && (name ?? email ?? emailVerified) !== undefined) {
    throw new Error('With signIn, the provider decides name, email and emailVerified.')
  }
  if (!signIn && env.NUXT_AUTH_PROVIDER?.toLowerCase() !== 'local') {
    throw new Error('signInAs can make an account only under NUXT_AUTH_PROVIDER=local. '
      + 'Run the server with that, or pass a signIn function.')
  }
}

function createCall({ request }: Browser, env: RawSettings): Call {
  const { url, origin } = readSite(env)
  return async (path, data) => {
    const method = data ? 'POST' : 'GET'
    const response = await request.fetch(url + path, { method, headers: { origin }, data }).catch((cause: unknown) => {
      throw new Error(`Nothing answers at ${url}. Start the app, or pass its NUXT_PUBLIC_SITE_URL in env.`, { cause })
    })
    const text = await response.text()
    // The query may hold a token.
    if (response.status() !== 200) throw new Error(`${url}${path.split('?')[0]} answered ${response.status()}: ${text.slice(0, 400)}`)
    return JSON.parse(text) as unknown
  }
}

async function useStore(rootDir: string, env: RawSettings): Promise<AuthWorkspaceStore> {
  const key = JSON.stringify([rootDir, env])
  if (!storesBySettings.has(key)) storesBySettings.set(key, await openStore(rootDir, env))
  return storesBySettings.get(key)!
}

/** Gives the password. */
async function signUp(call: Call, env: RawSettings, options: PersonOptions, code: string | undefined): Promise<string> {
  const { name, email } = makeProfile(options)
  const password = randomUUID()
  await call('/api/auth/local/sign-up/email', { name, email, password, code })
  if (options.emailVerified === false) return password

  // The token that the mail holds. Making it takes the app's secret.
  const { createEmailVerificationToken } = await import('better-auth/api')
  const token = await createEmailVerificationToken(deriveAppSecret(env, 'gatehouse:local'), toStoredAddress(email))
  await call(`/api/auth/local/verify-email?token=${token}`).catch((cause: unknown) => {
    throw new Error('The address could not be verified. Is NUXT_APP_SECRET the one that the server has?', { cause })
  })
  return password
}

async function readSession(call: Call): Promise<AuthenticatedSession | null> {
  return (await call('/api/auth/session') as { session: AuthenticatedSession | null }).session
}

/** The server may have cached the membership, and hears of a write by another process a moment later. */
async function waitUntilSeen(call: Call, wanted: { workspaceId: string, role: Role, capabilities: readonly string[] }): Promise<void> {
  for (let waitedMs = 0; waitedMs < MAX_WAIT_MS; waitedMs += POLL_MS) {
    const session = await readSession(call)
    const held: readonly string[] = session?.capabilities ?? []
    const isSeated = session?.workspace.id === wanted.workspaceId && session.role === wanted.role
    if (isSeated && wanted.capabilities.every(capability => held.includes(capability))) return
    await sleep(POLL_MS)
  }
  throw new Error(`The store holds the role ${wanted.role}, and the server did not see it within ${MAX_WAIT_MS / 1000} s.`)
}
