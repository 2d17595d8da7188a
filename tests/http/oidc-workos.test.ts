import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest'
import { nameApp } from '../../server/auth/providers/redirect/provider'
import { describeSite } from '../../server/auth/settings/site'
import { listTablesMatching } from '../support/dump'
import { failureOf, signedInVisitor, startRedirectSite } from '../support/oidc-workos-site'
import { startServer } from '../support/server'

describe.each([['oidc', ''], ['workos', '/app']])('%s under "%s/"', (id, basePath) => {
  let site
  beforeAll(async () => void (site = await startRedirectSite(id, { basePath })))
  afterEach(() => site.issuer.setOutage())
  afterAll(() => site.stop())

  /** Another process with the same settings, which remembers nothing. */
  async function withOtherInstance(env, task) {
    const { NUXT_APP_SECRET, NUXT_APP_BASE_URL } = site.env
    const other = await startServer({ env: { ...site.issuer.env, NUXT_APP_SECRET, NUXT_APP_BASE_URL, ...env } })
    await task(other.url + basePath).finally(other.stop)
  }

  test('keeps its cookie apart from another app\'s on the same host, and signs out one of the first release', async () => {
    const visitor = await signedInVisitor(site)
    const releasedName = `gatehouse.${id}.session`
    const sealed = visitor.jar.get(visitor.sessionCookie)
    expect(nameApp(describeSite(site.url), { NUXT_APP_SECRET: 'x'.repeat(32) }, site.issuer.audience)).not.toBe(visitor.sessionCookie.split('.')[0])

    visitor.jar.delete(visitor.sessionCookie)
    visitor.jar.set(releasedName, sealed)
    expect(await visitor.session()).toMatchObject({ authenticated: true })
    await visitor.signOut()
    expect(visitor.jar.has(releasedName)).toBe(false)

    visitor.jar.set(releasedName, 'of-another-app')
    await visitor.signIn()
    expect(await visitor.session()).toMatchObject({ authenticated: true })
    await visitor.signOut()
    expect(visitor.jar.get(releasedName)).toBe('of-another-app')
  })

  test('erases an account, stores nothing from its cookie or a new sign-in, and lets the person start again', async () => {
    const visitor = await signedInVisitor(site)
    const { user } = await visitor.session()
    expect((await visitor.send('/api/account', { method: 'DELETE' })).status).toBe(200)
    await visitor.expire()
    expect((await visitor.send('/api/workspaces')).status).toBe(401)
    await visitor.signIn()
    expect((await visitor.send('/api/workspaces')).status).toBe(401)
    await expect.poll(() => listTablesMatching(new RegExp(visitor.login), site.env)).toEqual([])

    await visitor.post('/api/account')
    expect((await visitor.session()).user.id).not.toBe(user.id)
  })

  test('signs in with a profile that no token carries, and a cookie that shows nothing', async () => {
    const visitor = site.newVisitor()
    const { location, headers } = await visitor.signIn({ redirect: '/w?tab=1' })
    expect(location.href).toBe(`${site.url}/w?tab=1`)
    expect(headers.get('cache-control')).toBe('private, no-store')
    expect(headers.getSetCookie().find(line => line.startsWith(visitor.sessionCookie)).split('; '))
      .toEqual(expect.arrayContaining(['HttpOnly', 'SameSite=Lax', `Path=${basePath || '/'}`]))
    expect(visitor.jar.get(visitor.sessionCookie).split('.').map(part => Buffer.from(part, 'base64url')).join()).not.toContain(visitor.login)
    expect(await visitor.session()).toMatchObject({
      provider: id,
      providerUserId: visitor.login,
      user: { email: `${visitor.login}@example.test`, emailVerified: true, displayName: 'Ada Lovelace' },
    })
  })

  test('moves a sign-in from another host to the site\'s own, once, and takes no URL from a header', async () => {
    const visitor = site.newVisitor()
    const headers = { 'x-forwarded-host': 'other.test', 'x-forwarded-proto': 'https' }
    const moved = await visitor.send(`/api/auth/${id}/sign-in?redirect=/x&screen=sign-up`, { headers })
    expect(moved.location.href).toBe(`${site.url}/api/auth/${id}/sign-in?redirect=%2Fx&screen=sign-up&moved=1`)
    expect(visitor.jar.size).toBe(0)

    // A proxy that rewrites every Host causes no loop.
    const { location } = await visitor.send(moved.location, { headers })
    expect(location.searchParams.get('redirect_uri')).toBe(`${site.url}/api/auth/${id}/callback`)
  })

  test('returns only to a page of this site', async () => {
    for (const redirect of ['https://other.test', '//other.test', '/\\other.test', `/api/auth/${id}/sign-in`, `/${'a'.repeat(5000)}`]) {
      expect((await site.newVisitor().signIn({ redirect })).location.href).toBe(`${site.url}/w`)
    }
  })

  test('two tabs both sign in, and abandoned attempts do not pile up', async () => {
    const visitor = site.newVisitor()
    for (let count = 0; count < 8; count++) await visitor.begin()
    const first = await visitor.begin({ redirect: '/first' })
    const second = await visitor.begin({ redirect: '/second' })
    expect(visitor.jar.size).toBe(5)
    expect((await visitor.send(await visitor.logIn(first))).location.href).toBe(`${site.url}/first`)
    expect((await visitor.send(await visitor.logIn(second))).location.href).toBe(`${site.url}/second`)
  })

  test.each([
    ['no state', { state: '' }, 'expired'],
    ['a wrong state', { state: 'é; wrong' }, 'expired'],
    ['no code', { code: '' }, 'refused'],
    ['a wrong code', { code: 'wrong' }, 'refused'],
    ['a cancellation', { error: 'access_denied' }, 'denied'],
    ['another error', { error: 'invalid_scope' }, 'failed'],
  ])('a callback with %s signs nobody in', async (_name, changes, failure) => {
    const visitor = site.newVisitor()
    const callback = await visitor.logIn(await visitor.begin())
    for (const [name, value] of Object.entries(changes)) callback.searchParams.set(name, value)
    expect(failureOf(await visitor.send(callback))).toBe(failure)
    expect(await visitor.session()).toBeNull()
  })

  test('a callback works once, and only in the browser that began it', async () => {
    const [owner, other] = [site.newVisitor(), site.newVisitor()]
    const callback = await owner.logIn(await owner.begin())
    expect(failureOf(await other.send(callback))).toBe('expired')
    expect(failureOf(await owner.send(callback))).toBeUndefined()
    expect(failureOf(await owner.send(callback))).toBe('expired')
  })

  test('a code does not work in another attempt', async () => {
    const [owner, other] = [site.newVisitor(), site.newVisitor()]
    const callback = await owner.logIn(await owner.begin())
    callback.searchParams.set('state', (await other.begin()).searchParams.get('state'))
    expect(failureOf(await other.send(callback))).toBe('refused')
  })

  test('an altered cookie, or one sealed for another purpose, is signed out', async () => {
    const visitor = await signedInVisitor(site)
    const parts = visitor.jar.get(visitor.sessionCookie).split('.')
    await visitor.begin()
    const attempt = [...visitor.jar].find(([name]) => name.includes('.attempt.'))[1]
    for (const value of [parts.with(3, (parts[3][0] === 'A' ? 'B' : 'A') + parts[3].slice(1)).join('.'), parts.with(4, '').join('.'), '%', attempt]) {
      visitor.jar.set(visitor.sessionCookie, value)
      expect(await visitor.session()).toBeNull()
    }
  })

  test('parallel and late requests share one refresh, and the rotated token works', async () => {
    const visitor = await signedInVisitor(site)
    const { sessionId } = await visitor.session()
    await visitor.expire()
    const oldCookie = visitor.jar.get(visitor.sessionCookie)
    const before = site.issuer.countTokenRequests()

    const sessions = await Promise.all(Array.from({ length: 10 }, visitor.session))
    visitor.jar.set(visitor.sessionCookie, oldCookie)
    sessions.push(await visitor.session())
    for (const session of sessions) expect(session).toMatchObject({ sessionId, user: { email: `${visitor.login}@example.test` } })
    expect(site.issuer.countTokenRequests()).toBe(before + 1)

    await visitor.expire()
    expect(await visitor.session()).toMatchObject({ sessionId })
    expect(site.issuer.countTokenRequests()).toBe(before + 2)
  })

  test('a page that refreshes hands the browser the new cookie', async () => {
    const visitor = await signedInVisitor(site)
    const { workspace } = await visitor.session()
    await visitor.expire()
    const { status, headers } = await visitor.send(`/w/${workspace.id}/members`, { headers: { accept: 'text/html' } })
    expect(status).toBe(200)
    expect(headers.getSetCookie()).toContainEqual(expect.stringContaining(`${visitor.sessionCookie}=ey`))
  })

  test('a refused refresh is signed out', async () => {
    const visitor = await signedInVisitor(site)
    site.issuer.disable(visitor.login)
    await visitor.expire()
    expect(await visitor.session()).toBeNull()
    expect(visitor.jar.has(visitor.sessionCookie)).toBe(false)
  })

  test.each(['503', 'reset', 'hang'])('an outage (%s) is 503 once a refresh is due, and signs nobody out', async (outage) => {
    const visitor = await signedInVisitor(site)
    site.issuer.setOutage(outage)
    expect(await visitor.session()).toMatchObject({ authenticated: true })
    await visitor.expire()
    const { status, headers } = await visitor.send('/api/auth/session')
    expect([status, headers.getSetCookie()]).toEqual([503, []])

    site.issuer.setOutage()
    site.issuer.server.closeAllConnections()
    await expect.poll(visitor.session).toMatchObject({ authenticated: true })
  })

  test('in an outage, a callback lands on the sign-in page and signing out still works', async () => {
    const [newcomer, leaver] = [site.newVisitor(), await signedInVisitor(site)]
    const callback = await newcomer.logIn(await newcomer.begin({ redirect: '/invite/x' }))
    site.issuer.setOutage('503')
    expect((await newcomer.send(callback)).location.href).toBe(`${site.url}/sign-in?error=failed&redirect=%2Finvite%2Fx`)
    expect((await leaver.signOut()).status).toBe(200)
    expect(await leaver.session()).toBeNull()
  })

  test('signing out takes a POST from this site, and ends copies of the cookie here and at the issuer', async () => {
    const visitor = await signedInVisitor(site)
    expect((await visitor.send(`/api/auth/${id}/sign-out`)).status).toBe(404)
    expect((await visitor.signOut({ origin: 'https://other.test' })).status).toBe(403)
    expect(await visitor.session()).not.toBeNull()

    const copy = visitor.jar.get(visitor.sessionCookie)
    expect(new URL(JSON.parse((await visitor.signOut()).text).url).origin).toBe(site.issuer.url)
    expect(visitor.jar.has(visitor.sessionCookie)).toBe(false)
    visitor.jar.set(visitor.sessionCookie, copy)
    expect(await visitor.session()).toBeNull()

    await withOtherInstance({}, async (otherUrl) => {
      const isSignedInThere = async () => JSON.parse((await visitor.send(`${otherUrl}/api/auth/session`)).text).authenticated
      expect(await isSignedInThere()).toBe(true)
      await visitor.expire()
      expect(await isSignedInThere()).toBe(false)
    })
  })

  test('a wrong client secret is 503 and names the setting', async () => {
    const name = id === 'oidc' ? 'NUXT_AUTH_OIDC_CLIENT_SECRET' : 'NUXT_AUTH_WORKOS_API_KEY'
    const visitor = await signedInVisitor(site)
    await visitor.expire()
    await withOtherInstance({ [name]: 'sk_wrong' }, async (otherUrl) => {
      expect(await visitor.send(`${otherUrl}/api/auth/session`)).toMatchObject({ status: 503, text: expect.stringContaining(name) })
    })
  })

  test('on https, cookies are Secure and prefixed', async () => {
    await withOtherInstance({ NUXT_PUBLIC_SITE_URL: 'https://app.example.test' }, async (otherUrl) => {
      const { headers } = await site.newVisitor().send(`${otherUrl}/api/auth/${id}/sign-in`)
      expect(headers.get('set-cookie')).toMatch(basePath ? /^__Secure-.*; Secure/ : /^__Host-.*; Secure/)
    })
  })

  test('no token or secret reaches the log', async () => {
    const visitor = await signedInVisitor(site)
    await visitor.expire()
    site.issuer.setOutage('503')
    await visitor.session()
    await expect.poll(site.log).toContain('ERR_AUTH')
    expect([...site.issuer.secrets(), visitor.jar.get(visitor.sessionCookie)].filter(secret => site.log().includes(secret))).toEqual([])
  })
})
