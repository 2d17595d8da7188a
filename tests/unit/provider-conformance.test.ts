import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { createApp, defineEventHandler, toNodeListener } from 'h3'
import { afterAll, describe, vi } from 'vitest'
import { createClerkProvider } from '../../server/auth/providers/clerk/provider'
import { clerkSettings } from '../../server/auth/providers/clerk/settings'
import { createJwtProvider } from '../../server/auth/providers/jwt/provider'
import { createLocalProvider } from '../../server/auth/providers/local/provider'
import { createOidcProvider } from '../../server/auth/providers/oidc/provider'
import { nameApp } from '../../server/auth/providers/redirect/provider'
import { createSeal } from '../../server/auth/providers/redirect/seal'
import { createWorkosProvider } from '../../server/auth/providers/workos/provider'
import { parseSettings } from '../../server/auth/settings/parse'
import { describeSite } from '../../server/auth/settings/site'
import { testAuthProvider } from '../../testing'
import { askSignedIn } from '../../testing/provider/request'
import { expiredClaims, startClerkStandIn } from '../stand-ins/clerk'
import { startIssuer } from '../stand-ins/issuer'
import { startOidcIssuer } from '../stand-ins/oidc'
import { startWorkos } from '../stand-ins/workos'
import { loginFormFor } from '../support/oidc-workos-site'
import { startPostgres } from '../support/postgres'

// Each sign-up would print its verification link.
vi.mock('../../server/auth/providers/local/mail', () => ({ sendVerificationMail: async () => {}, sendResetMail: async () => {} }))

const NUXT_APP_SECRET = 'conformance-0123456789abcdef0123456789'

// The site serves nothing but the routes of the provider under test.
let served
const routes = defineEventHandler(event => served.routes[`${event.method} ${/^\/api\/auth\/\w+([^?]*)/.exec(event.path)[1]}`](event))
const site = createServer(toNodeListener(createApp().use(routes)))
await once(site.listen(0, '127.0.0.1'), 'listening')
const siteUrl = `http://127.0.0.1:${site.address().port}`
vi.stubEnv('NUXT_PUBLIC_SITE_URL', siteUrl)
afterAll(() => site.close().closeAllConnections())

// For limits, refreshes and sign-outs.
const storeDirectory = mkdtempSync(join(tmpdir(), 'gatehouse-'))
vi.stubEnv('NUXT_AUTH_STORE', 'sqlite')
vi.stubEnv('NUXT_AUTH_SQLITE_PATH', join(storeDirectory, 'store.sqlite'))
afterAll(() => rmSync(storeDirectory, { recursive: true, force: true }))

function callRoute(provider, path, init) {
  served = provider
  return fetch(`${siteUrl}/api/auth/${provider.name}${path}`, { redirect: 'manual', ...init })
}

function breakDown(service, outage, headers) {
  service.setOutage(outage)
  return { headers, end: () => service.setOutage(null) }
}

const cookiesOf = response => response.headers.getSetCookie().map(line => line.split(';')[0])
const asBearer = token => ({ authorization: `Bearer ${token}` })

describe.each(['cookie', 'bearer'])('clerk, by %s', async (transport) => {
  const clerk = await startClerkStandIn()
  afterAll(clerk.close)
  const present = token => transport === 'bearer' ? asBearer(token) : { cookie: clerk.cookieFor(token) }
  const signIn = claims => present(clerk.mintToken(clerk.addUser(), { azp: siteUrl, ...claims }))

  testAuthProvider({
    create: () => createClerkProvider(parseSettings(clerkSettings, clerk.env)),
    signIn: () => signIn(),
    expired: () => signIn(expiredClaims()),
    outage: () => breakDown(clerk.backend, 'down', signIn()),
  })
})

describe.each(['cookie', 'bearer'])('jwt, by %s', async (transport) => {
  const issuer = await startIssuer()
  afterAll(issuer.close)
  const signIn = async claims => transport === 'bearer' ? asBearer(await issuer.mint(claims)) : { cookie: `token=${await issuer.mint(claims)}` }

  testAuthProvider({
    create: () => createJwtProvider(issuer.env),
    signIn: () => signIn(),
    expired: () => signIn(expiredClaims()),
    outage: async () => breakDown(issuer, '503', await signIn()),
  })
})

function createSqliteAccounts() {
  const directory = mkdtempSync(join(tmpdir(), 'gatehouse-'))
  return {
    env: { NUXT_AUTH_SQLITE_PATH: join(directory, 'store.sqlite') },
    query(sql, values = []) {
      const database = new DatabaseSync(join(directory, 'store.identity.sqlite'))
      database.prepare(sql.replace(/\$\d/g, '?')).run(...values)
      database.close()
    },
    close: () => rmSync(directory, { recursive: true, force: true }),
  }
}

describe.each([
  ['SQLite', createSqliteAccounts, 'session'],
  ['Postgres', startPostgres, 'gatehouse.identity_session'],
])('local, on %s', async (_name, start, sessions) => {
  const database = await start()
  afterAll(() => database.close())

  async function signIn(provider) {
    const body = JSON.stringify({ name: 'Ada', email: `${randomUUID()}@example.test`, password: 'a long enough passphrase' })
    return { cookie: cookiesOf(await callRoute(provider, '/sign-up/email', { method: 'POST', headers: { 'content-type': 'application/json' }, body })).join('; ') }
  }

  testAuthProvider({
    create: () => createLocalProvider({ NUXT_APP_SECRET, ...database.env }),
    signIn,
    signOut: (provider, headers) => callRoute(provider, '/sign-out', { method: 'POST', headers }),
    async expired(provider) {
      const headers = await signIn(provider)
      const { sessionId } = await askSignedIn(provider, headers)
      await database.query(`UPDATE ${sessions} SET "expiresAt" = $1 WHERE id = $2`, [new Date(Date.now() - 1000).toISOString(), sessionId])
      return headers
    },
    async outage(provider) {
      const headers = await signIn(provider)
      await database.query(`ALTER TABLE ${sessions} RENAME COLUMN token TO away`)
      return { headers, end: () => database.query(`ALTER TABLE ${sessions} RENAME COLUMN away TO token`) }
    },
  })
})

describe.each([['oidc', startOidcIssuer, createOidcProvider], ['workos', startWorkos, createWorkosProvider]])('%s', async (id, start, createProvider) => {
  const issuer = await start(siteUrl)
  afterAll(issuer.close)
  const settings = { ...issuer.env, NUXT_APP_SECRET }
  const seal = createSeal(settings, `session ${issuer.audience}`)
  const cookieName = `${nameApp(describeSite(siteUrl), settings, issuer.audience)}.${id}.session`

  /** Follows the redirects as a browser would, and fills in the issuer's form. */
  async function signIn(provider) {
    const jar = new Map()
    let response = await callRoute(provider, '/sign-in')
    for (let step = 0; step < 10; step++) {
      for (const pair of cookiesOf(response)) jar.set(pair.split('=')[0], pair)
      if (jar.has(cookieName)) return { cookie: jar.get(cookieName) }
      const location = response.headers.get('location')
      const form = location ? {} : { method: 'POST', body: loginFormFor(response.url, randomUUID()) }
      response = await fetch(new URL(location ?? '', response.url), { redirect: 'manual', headers: { cookie: [...jar.values()].join('; ') }, ...form })
    }
    throw new Error(`The sign-in stopped at ${response.url}.`)
  }

  async function signInAndAge(provider, age) {
    const session = age(await seal.open((await signIn(provider)).cookie.slice(cookieName.length + 1)))
    return { cookie: `${cookieName}=${await seal.close(session, session.endsAtMs)}` }
  }

  testAuthProvider({
    create: () => createProvider(settings),
    signIn,
    signOut: (provider, headers) => callRoute(provider, '/sign-out', { method: 'POST', headers }),
    expired: provider => signInAndAge(provider, session => ({ ...session, endsAtMs: Date.now() - 60_000 })),
    // Only a session that is due for a refresh needs the issuer.
    outage: async provider => breakDown(issuer, '503', await signInAndAge(provider, session => ({ ...session, grant: { ...session.grant, expiresAtMs: Date.now() - 1 } }))),
  })
})
