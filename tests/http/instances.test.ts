import { once } from 'node:events'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { convexWriter } from '../../convex/lib/port'
import { creationOrder } from '../../domain/port'
import { rateLimits, renewals } from '../../domain/tables'
import { createSecretToken } from '../../server/auth/tokens/secret-token'
import { STORE_OPENERS } from '../store/open'
import { callerOf } from '../support/api'
import { signUpByApi } from '../support/local-account'
import { signedInVisitor, startRedirectSite } from '../support/oidc-workos-site'
import { startServer } from '../support/server'

/** Another process of the same site. */
const startTwin = ({ env: { PORT, ...env } }, changes) => startServer({ env: { ...env, ...changes } })

/** Sends `count` requests at once, to each server in turn. */
const spread = (servers, count, send) => Promise.all(Array.from({ length: count }, (_, at) => send(servers[at % servers.length])))

const countStatuses = answers => Object.fromEntries([...Map.groupBy(answers, ({ status }) => status)].map(([status, all]) => [status, all.length]))

describe.each(STORE_OPENERS)('instances on %s', (name, open) => {
  let opened, storeEnv
  beforeAll(async () => {
    opened = await open()
    storeEnv = { NUXT_AUTH_STORE: name.toLowerCase(), ...opened.settings }
  })
  afterAll(() => opened.close())

  const inStore = run => opened.convex ? opened.convex.backend.run(ctx => run(convexWriter(ctx.db))) : opened.port.write(run)
  const readRows = table => inStore(db => db.list(creationOrder(table), {}, 1000))

  it('count guesses, mails, invitations and links together, and remember them after a restart', async () => {
    const first = await startServer({ env: storeEnv })
    const second = await startTwin(first)
    onTestFinished(() => Promise.all([first.stop(), second.stop()]))
    const ada = await signUpByApi(first)
    const guess = server => callerOf(server).post('/api/auth/local/sign-in/email', { email: ada.email, password: 'a wrong guess' })
    const mail = server => callerOf(server).post('/api/auth/local/request-password-reset', { email: ada.email })
    const tryLink = server => callerOf(server, ada.headers).post('/api/invitations/accept', { token: createSecretToken().token })
    const invite = server => callerOf(server, ada.headers).post(`/api/workspaces/${ada.workspaceId}/invitations`, { email: null, role: 'viewer' })

    // A link that works is not held against anyone.
    const { token } = (await invite(first)).body
    expect((await callerOf(second, ada.headers).get(`/api/invitations/preview?token=${token}`)).status).toBe(200)
    const [invitationsSent, ...others] = await readRows(rateLimits)
    expect(others).toEqual([])
    await inStore(db => db.patch(rateLimits, invitationsSent.id, { attempts: 497 }))

    const both = [first, second]
    expect(countStatuses(await spread(both, 8, invite))[429]).toBe(5)
    expect(countStatuses(await spread(both, 30, guess))).toEqual({ 401: 10, 429: 20 })
    expect(countStatuses(await spread(both, 12, mail))).toEqual({ 200: 5, 429: 7 })
    expect(countStatuses(await spread(both, 30, tryLink))[429]).toBe(10)

    await second.stop()
    const restarted = await startTwin(first)
    onTestFinished(restarted.stop)
    opened.convex?.calls.splice(0)
    for (const send of [guess, mail, tryLink, invite]) expect((await send(restarted)).status).toBe(429)
    expect(opened.convex?.calls.filter(({ operation }) => operation === 'spendAttempt') ?? []).toEqual([])

    const stored = JSON.stringify(await readRows(rateLimits))
    expect([ada.email, ada.userId, '127.0.0.1'].filter(text => stored.includes(text))).toEqual([])
  })

  // Both run the same code, so one store is enough for `workos`.
  describe.each(name === 'Postgres' ? ['oidc', 'workos'] : ['oidc'])('with %s', (id) => {
    let site, twin, uncached
    beforeAll(async () => {
      site = await startRedirectSite(id, { env: storeEnv })
      ;[twin, uncached] = await Promise.all([startTwin(site), startTwin(site, { NUXT_AUTH_CACHE: 'false' })])
    })
    afterAll(() => Promise.all([site, twin, uncached].map(server => server.stop())))

    const cookieOf = visitor => ({ cookie: `${visitor.sessionCookie}=${visitor.jar.get(visitor.sessionCookie)}` })
    const ask = (server, visitor, headers) => visitor.send(`${server.url}/api/auth/session`, { headers })
    const isSignedIn = async (server, headers) => (await callerOf(server).get('/api/auth/session', headers)).body.authenticated

    it('spend each refresh token once, and all hand out the refreshed session', async () => {
      const visitor = await signedInVisitor(site)
      const { sessionId } = await visitor.session()
      const before = site.issuer.countTokenRequests()
      for (let round = 1; round <= 3; round++) {
        await visitor.expire()
        const old = cookieOf(visitor)
        for (const { text, headers } of await spread([site, twin, uncached], 12, server => ask(server, visitor, old))) {
          expect(JSON.parse(text).session).toMatchObject({ sessionId })
          expect(headers.getSetCookie()).toEqual([expect.stringContaining(`${visitor.sessionCookie}=ey`)])
        }
        expect(site.issuer.countTokenRequests()).toBe(before + round)
      }

      const rows = await readRows(renewals)
      expect([...site.issuer.secrets(), visitor.login].filter(secret => JSON.stringify(rows).includes(secret))).toEqual([])
      expect(await isSignedIn(twin, { cookie: `${visitor.sessionCookie}=${rows.at(-1).sealed_session}` })).toBe(false)
    })

    it('ask once about a refresh that is refused, and again after an outage of the issuer', async () => {
      const visitor = await signedInVisitor(site)
      await visitor.expire()
      site.issuer.setOutage('503')
      expect((await ask(site, visitor)).status).toBe(503)
      site.issuer.setOutage()
      expect(JSON.parse((await ask(twin, visitor)).text).authenticated).toBe(true)

      site.issuer.disable(visitor.login)
      await visitor.expire()
      const before = site.issuer.countTokenRequests()
      expect(await spread([site, twin], 4, server => isSignedIn(server, cookieOf(visitor)))).toEqual([false, false, false, false])
      expect(site.issuer.countTokenRequests()).toBe(before + 1)
    })

    it('refuse a copy of a signed-out cookie, and leave the person\'s other session alone', async () => {
      const visitor = await signedInVisitor(site)
      const otherSession = cookieOf(visitor)
      await visitor.signIn()
      const copy = cookieOf(visitor)
      for (const server of [twin, twin, uncached]) expect([await isSignedIn(server, otherSession), await isSignedIn(server, copy)]).toEqual([true, true])

      expect((await visitor.signOut()).status).toBe(200)
      expect(await isSignedIn(uncached, copy)).toBe(false)
      // Well short of the 30 seconds after which the cached entry would lapse by itself.
      if (name !== 'SQLite') await expect.poll(() => isSignedIn(twin, copy), { timeout: 10_000 }).toBe(false)
      expect([await isSignedIn(twin, otherSession), await isSignedIn(twin, copy)]).toEqual([true, false])
    })

    it.runIf(id === 'oidc')('take over the refresh of a killed process, which started after a sign-out and knew of it', async () => {
      const [visitor, leaver] = [await signedInVisitor(site), await signedInVisitor(site)]
      const copy = cookieOf(leaver)
      await leaver.signOut()
      const doomed = await startTwin(site)
      onTestFinished(doomed.stop)
      expect(await isSignedIn(doomed, copy)).toBe(false)

      await visitor.expire()
      site.issuer.setOutage('hang')
      const reachesIssuer = once(site.issuer.server, 'request')
      const cutShort = ask(doomed, visitor).catch(() => {})
      await reachesIssuer
      await Promise.all([doomed.stop(), cutShort])
      site.issuer.setOutage()

      const lease = (await readRows(renewals)).find(({ holder }) => holder !== null)
      expect(lease.expires_at).toBeLessThanOrEqual(Date.now() + 30_000)
      await inStore(db => db.patch(renewals, lease.id, { expires_at: Date.now() }))
      expect(JSON.parse((await ask(twin, visitor)).text).authenticated).toBe(true)
    })

    it.runIf(name === 'Convex')('make no store call for a warm request, and one with the cache off', async () => {
      const headers = cookieOf(await signedInVisitor(site))
      async function operationsOf(server) {
        opened.convex.calls.splice(0)
        expect(await isSignedIn(server, headers)).toBe(true)
        return opened.convex.calls.map(({ operation }) => operation).filter(operation => operation !== 'feed:changes')
      }
      await expect.poll(() => operationsOf(twin)).toEqual([])
      expect(await operationsOf(uncached)).toEqual(['resolve'])
    })

    it.runIf(name === 'Postgres' && id === 'oidc')('spend no token while the store is down, and record a sign-out once it is back', async () => {
      const [visitor, leaver] = [await signedInVisitor(site), await signedInVisitor(site)]
      const copy = cookieOf(leaver)
      await visitor.expire()
      const before = site.issuer.countTokenRequests()
      await opened.postgres.stop()
      const [refresh, signOut] = await Promise.all([ask(twin, visitor), leaver.signOut()]).finally(opened.postgres.start)
      expect([refresh.status, refresh.headers.getSetCookie(), site.issuer.countTokenRequests()]).toEqual([503, [], before])
      expect([signOut.status, leaver.jar.has(leaver.sessionCookie)]).toEqual([503, false])

      await expect.poll(() => isSignedIn(uncached, copy)).toBe(false)
      await expect.poll(async () => JSON.parse((await ask(twin, visitor)).text).authenticated).toBe(true)
    })
  })
})
