// The real `local` provider behind a bare server in the test's own process, so that a test can move its clock.
import crypto from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import { syncBuiltinESMExports } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createApp, defineEventHandler, setResponseStatus, toNodeListener } from 'h3'
import { afterAll, expect, vi } from 'vitest'
import { createLocalProvider } from '../../server/auth/providers/local/provider'
import { STATUS_BY_ERROR_CODE } from '../../shared/errors'
import { appCodeFor } from '../stand-ins/authenticators'
import { createFactorVisitor } from './factor-visitor'
import { newAccount } from './local-account'
import { startPostgres } from './postgres'

// A mail server's timeouts would run out as the clock jumps.
const mails = vi.hoisted(() => [])
vi.mock('../../server/auth/notifier/notifier', () => ({ useNotifier: async () => ({ channel: 'smtp', send: async mail => void mails.push(mail) }) }))

/** These tests check hundreds of passwords, and are about what comes after. */
function makePasswordsCheap() {
  const { scrypt } = crypto
  vi.spyOn(crypto, 'scrypt').mockImplementation((password, salt, length, _cost, done) => scrypt(password, salt, length, { N: 16 }, done))
  syncBuiltinESMExports()
}

/** Starts a request, and holds it at its first password hash. Gives a function that lets it go on, and gives its answer. */
export async function holdAtPassword(send) {
  const scrypt = vi.mocked(crypto.scrypt)
  const reached = Promise.withResolvers()
  scrypt.mockImplementationOnce((...call) => reached.resolve(call))
  const answer = send()
  const call = await reached.promise
  return () => {
    scrypt(...call)
    return answer
  }
}

export function makePasswordsReal() {
  vi.mocked(crypto.scrypt).mockReset()
}

export const moveClock = minutes => vi.setSystemTime(Date.now() + minutes * 60_000)

/** Waits, by the clock, for the app to show a code that has not been used. */
export function nextCode({ key }) {
  moveClock(0.5)
  return appCodeFor(key)
}

/** Call it once in a file, at the top. `open` then puts a provider behind it. */
export async function startLocalInProcess() {
  let provider
  async function answer(event) {
    const session = await provider.getSession(event)
    if (event.path === '/api/auth/session') return { session }
    return provider.routes[`${event.method} ${/^\/api\/auth\/local([^?]*)/.exec(event.path)[1]}`](event)
  }
  const server = createServer(toNodeListener(createApp().use(defineEventHandler(event => answer(event).catch(({ code, message }) => {
    setResponseStatus(event, STATUS_BY_ERROR_CODE[code] ?? 500)
    return { code, message }
  })))))
  await once(server.listen(0, '127.0.0.1'), 'listening')

  makePasswordsCheap()
  const postgres = await startPostgres()
  const directory = mkdtempSync(join(tmpdir(), 'gatehouse-'))
  const url = `http://127.0.0.1:${server.address().port}`
  const env = {
    NUXT_PUBLIC_SITE_URL: url,
    NUXT_APP_SECRET: 'in-process-0123456789abcdef0123456789',
    NUXT_AUTH_STORE: 'sqlite',
    NUXT_AUTH_SQLITE_PATH: join(directory, 'gatehouse.sqlite'),
    NUXT_AUTH_TRUSTED_PROXIES: '127.0.0.1',
  }
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value)
  vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true, advanceTimeDelta: 1 })
  afterAll(async () => {
    vi.useRealTimers()
    server.close().closeAllConnections()
    await postgres.close()
    rmSync(directory, { recursive: true, force: true })
  })

  const settingsFor = place => ({ ...env, ...place === 'postgres' && postgres.env })
  const mailsTo = email => mails.filter(({ to }) => to === email)
  const newVisitor = jar => createFactorVisitor({ url }, new Map(jar))

  /** The token of the one link to `page` that this address has been sent. */
  async function findToken(email, page) {
    const findLink = () => mailsTo(email).map(({ action }) => action.url).find(link => link.includes(page))
    await expect.poll(findLink, { interval: 5 }).toBeDefined()
    return new URL(findLink()).searchParams.get('token')
  }

  async function signUp({ isVerified = true, ...own } = {}) {
    const account = { ...newAccount(), ...own }
    const visitor = newVisitor()
    await visitor.post('sign-up/email', account)
    const verificationToken = await findToken(account.email, '/verify-email')
    if (isVerified) await visitor.get(`verify-email?token=${verificationToken}`)
    return { ...visitor, ...account, verificationToken, id: (await visitor.session()).user.id }
  }

  async function resetPassword(visitor, { email }, newPassword) {
    await visitor.post('request-password-reset', { email })
    const { status } = await visitor.post('reset-password', { token: await findToken(email, '/reset-password'), newPassword })
    expect(status).toBe(200)
  }

  return {
    url,
    mailsTo,
    postgres,
    directory,
    settingsFor,
    newVisitor,
    signUp,
    resetPassword,
    open: async (place, own) => provider = await createLocalProvider({ ...settingsFor(place), ...own }),
  }
}
