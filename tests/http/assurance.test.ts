import { decodeJwt } from 'jose'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { startClerkSite } from '../stand-ins/clerk/site'
import { openSocket } from '../support/connections'
import { startJwtSite } from '../support/jwt-site'
import { signedInVisitor, startRedirectSite } from '../support/oidc-workos-site'
import { join, keyOf, openStoreOf } from '../support/team'

const SERVICE_KEY = 'service-key-0123456789abcdef0123456789'
const TWO = { amr: ['pwd', 'otp'] }

const secondsAgo = seconds => Math.floor(Date.now() / 1000) - seconds
const isoOf = seconds => new Date(seconds * 1000).toISOString()
const apiOf = ({ workspaceId }) => `/api/workspaces/${workspaceId}`
const setPolicy = (owner, id, body) => owner.put(`${apiOf(owner)}/policies/${id}`, { enabled: true, ...body })
const sessionOf = async caller => (await caller.get('/api/auth/session')).body.session

describe('under jwt', () => {
  let site
  beforeAll(async () => void (site = await startJwtSite({ env: { NUXT_AUTH_SERVICE_KEYS: SERVICE_KEY } })))
  afterAll(() => site.stop())

  const again = ({ sub }, claims) => site.signIn({ sub, ...claims })
  const affectedIn = async owner => (await owner.get(`${apiOf(owner)}/without-second-factor?limit=1`)).body.items

  it('judges each of a user\'s sessions by its own sign-in, warm too', async () => {
    const time = secondsAgo(90)
    const proved = await site.signIn({ ...TWO, auth_time: time })
    const plain = await again(proved, {})
    await setPolicy(proved, 'two-factor')
    for (let round = 0; round < 3; round++) {
      const [allowed, refused] = await Promise.all([proved, plain].map(caller => caller.get(apiOf(proved))))
      expect([allowed.status, refused.status]).toEqual([200, 403])
      expect(refused.body.data).toMatchObject({ code: 'ERR_FORBIDDEN', deniedBy: 'two-factor', remedy: 'two-factor' })
    }
    expect(await sessionOf(proved)).toMatchObject({ authenticatedAt: isoOf(time), hasSecondFactor: true })
    expect(Object.keys(await sessionOf(plain))).not.toContain('authenticatedAt')
  })

  it('warns an owner without one, and lets a denied member switch, leave and open their account', async () => {
    const owner = await site.signIn()
    const member = await join(owner, await site.signIn(), 'editor')
    expect((await setPolicy(owner, 'two-factor')).body.data).toEqual({ code: 'ERR_LOCKOUT', remedy: 'two-factor' })
    expect((await setPolicy(await again(owner, TWO), 'two-factor')).status).toBe(200)

    const there = { 'x-workspace-id': owner.workspaceId }
    const answers = [
      await member.get(apiOf(owner)),
      await member.put('/api/auth/workspace', { workspaceId: owner.workspaceId }),
      ...await Promise.all(['/account', '/w', `/w/${owner.workspaceId}/settings`].map(path => member.page(path, there))),
      await member.put('/api/auth/workspace', { workspaceId: member.workspaceId }),
      await member.get(apiOf(member)),
      await member.delete(`${apiOf(owner)}/members/${member.userId}`),
    ]
    expect(answers.map(({ status }) => status)).toEqual([403, 200, 200, 200, 200, 200, 200, 200])
  })

  it('shows who was last seen without one, and writes nothing as two sessions take turns', async () => {
    const owner = await site.signIn(TWO)
    const plain = await join(owner, await site.signIn({ auth_time: secondsAgo(60) }), 'viewer')
    expect(await affectedIn(owner)).toMatchObject([{ userId: plain.userId, hasSecondFactor: false, keyCount: 0 }])
    const proved = await again(plain, { ...TWO, auth_time: secondsAgo(120) })
    expect(await affectedIn(owner)).toEqual([])

    const store = await openStoreOf(site)
    const before = await store.listChanges(0)
    for (const caller of [plain, proved, plain, proved, await again(plain, { auth_time: secondsAgo(30) })]) await sessionOf(caller)
    expect(await store.listChanges(0)).toEqual(before)

    await again(plain, { auth_time: Date.now() / 1000 })
    expect(await affectedIn(owner)).toMatchObject([{ userId: plain.userId }])
  })

  it('stops an API key that was made without one, also after its creator has set one up', async () => {
    const plain = await site.signIn()
    const oldKey = await keyOf(site, plain, ['workspace.read'])
    const proved = await again(plain, TWO)
    const newKey = await keyOf(site, proved, ['workspace.read'])
    expect(await affectedIn(proved)).toMatchObject([{ userId: plain.userId, hasSecondFactor: true, keyCount: 1 }])
    await setPolicy(proved, 'two-factor')
    await again(plain, { auth_time: Date.now() / 1000 })

    const refused = await oldKey.get(apiOf(plain))
    expect([refused.status, refused.body.data.remedy, refused.body.message]).toEqual([403, undefined, expect.stringContaining('make a new key')])
    expect((await newKey.get(apiOf(plain))).status).toBe(200)
    await expect(keyOf(site, plain, ['workspace.read'])).rejects.toThrow('two-factor')
    expect((await plain.delete(`${apiOf(plain)}/api-keys/${oldKey.id}`)).status).toBe(200)
  })

  it('asks for a recent sign-in, which neither a new token nor a key has', async () => {
    const fresh = await site.signIn({ auth_time: secondsAgo(0) })
    const key = await keyOf(site, fresh, ['workspace.write'])
    await setPolicy(fresh, 'sudo')
    const callers = [fresh, await again(fresh, { auth_time: secondsAgo(601) }), await again(fresh, { auth_time: secondsAgo(-3600) }), key]
    const answers = await Promise.all(callers.map(caller => caller.post('/api/probe/write')))
    expect(answers.map(({ status, body }) => [status, body.data?.remedy]))
      .toEqual([[200, undefined], [403, 'recent-sign-in'], [403, 'recent-sign-in'], [403, undefined]])
  })

  it('warns of a lock-out by such a policy only if the provider names no time', async () => {
    expect((await setPolicy(await site.signIn({ auth_time: secondsAgo(3600) }), 'sudo')).status).toBe(200)
    expect((await setPolicy(await site.signIn(), 'sudo')).body.data.code).toBe('ERR_LOCKOUT')
  })

  it('closes the socket of the session that lacks one, and not the other', async () => {
    const proved = await site.signIn(TWO)
    const [kept, lost] = await Promise.all([proved, await again(proved, {})].map(({ headers }) => openSocket(site, headers)))
    await setPolicy(proved, 'two-factor')
    expect(await lost.closed).toBe(4403)
    expect(kept.socket.readyState).toBe(kept.socket.OPEN)
  })

  it('closes a socket when its sign-in grows old', async () => {
    const owner = await site.signIn({ auth_time: secondsAgo(0) })
    await setPolicy(owner, 'sudo')
    const token = await site.issuer.mint({ sub: owner.sub, auth_time: secondsAgo(597) })
    const { status, closed } = await openSocket(site, { authorization: `Bearer ${token}` })
    // A slow machine may reach the end before the upgrade.
    expect(status === 101 ? await closed : 4000 + status).toBe(4403)
  })

  describe('about someone who is not the caller', () => {
    const FRESH = () => ({ ...TWO, auth_time: secondsAgo(0) })

    async function strictTeam(role) {
      const owner = await site.signIn(FRESH())
      const member = await join(owner, await site.signIn(), role)
      for (const id of ['two-factor', 'sudo']) await setPolicy(owner, id)
      return { owner, member }
    }

    it('the inspector supposes a new sign-in, with the factors that were last seen', async () => {
      const { owner, member } = await strictTeam('editor')
      const inspect = async () => (await owner.get(`${apiOf(owner)}/inspection?userId=${member.userId}&permission=workspace.write`)).body
      expect((await inspect()).decision).toMatchObject({ allowed: false, deniedBy: 'two-factor' })
      await again(member, TWO)
      expect((await inspect()).decision.allowed).toBe(true)
    })

    it('an invitation waits for its sender\'s second factor, and not for a recent sign-in', async () => {
      const owner = await site.signIn(FRESH())
      const sender = await join(owner, await site.signIn(), 'owner')
      const { body: { token } } = await sender.post(`${apiOf(owner)}/invitations`, { role: 'viewer' })
      for (const id of ['two-factor', 'sudo']) await setPolicy(owner, id)

      const accept = async () => (await site.signIn(TWO)).post('/api/invitations/accept', { token })
      expect((await accept()).body.message).toContain('cannot invite anyone just now')
      await again(sender, TWO)
      expect((await accept()).status).toBe(200)
    })

    it('an owner does not leave or erase themselves while the other was last seen without one', async () => {
      const { owner, member } = await strictTeam('owner')
      const stale = await again(owner, { ...TWO, auth_time: secondsAgo(3600) })
      const leave = () => stale.delete(`${apiOf(owner)}/members/${owner.userId}`)
      expect([(await leave()).body.data?.code, (await stale.delete('/api/account')).status]).toEqual(['ERR_LOCKOUT', 409])
      await again(member, TWO)
      expect((await leave()).status).toBe(200)
    })

    it('a service is answered for the sign-in that it names, and for none if it names none', async () => {
      const { owner: { userId, workspaceId } } = await strictTeam('viewer')
      const decide = signIn => site.anonymous.post('/api/internal/decide', { userId, workspaceId, permission: 'workspace.write', ...signIn }, {
        authorization: `Bearer ${SERVICE_KEY}`,
      })
      const proved = seconds => ({ hasSecondFactor: true, authenticatedAt: isoOf(secondsAgo(seconds)) })
      const answers = await Promise.all([{}, proved(3600), proved(-3600), proved(0)].map(decide))
      expect(answers.map(({ body }) => body.allowed || body.remedy)).toEqual(['two-factor', 'recent-sign-in', 'recent-sign-in', true])
      expect((await decide({ authenticatedAt: 'yesterday' })).status).toBe(400)
    })

    it('a brokered token holds what the asking session may do', async () => {
      const { owner } = await strictTeam('viewer')
      const ask = async claims => (await (await again(owner, claims)).post('/api/auth/token', { providerId: 'convex' })).body
      expect((await ask({})).data.remedy).toBe('two-factor')
      expect(decodeJwt((await ask(TWO)).token).permissions).not.toContain('workspace.write')
      expect(decodeJwt((await ask(FRESH())).token).permissions).toContain('workspace.write')
    })

    it('an export reads a workspace only if the exporting session could', async () => {
      const { owner } = await strictTeam('viewer')
      const thread = `${apiOf(owner)}/threads/t1`
      await owner.put(thread, { title: 'Plans' })
      await owner.post(`${thread}/messages`, { messages: [{ id: 'm1', role: 'user', content: 'The secret plan' }] })
      expect((await owner.get('/api/account/export')).text).toContain('The secret plan')
      expect((await (await again(owner, {})).get('/api/account/export')).text).not.toContain('The secret plan')
    })
  })
})

it('reads Clerk\'s fva for each token of one user', async () => {
  const site = await startClerkSite({ profileClaims: true })
  onTestFinished(site.stop)
  const [user, iat] = [site.clerk.addUser(), secondsAgo(5)]
  const read = fva => sessionOf(site.withBearer(site.tokenFor(user, { fva, iat })))
  expect(await read([30, 4])).toMatchObject({ authenticatedAt: isoOf(iat - 240), hasSecondFactor: true })
  expect(await read([30, -1])).toMatchObject({ authenticatedAt: isoOf(iat - 1800), hasSecondFactor: false })
  expect(Object.keys(await read(undefined))).not.toContain('authenticatedAt')
})

const unconfirmed = need => `/confirm-sign-in?need=${need}&redirect_url=%2Faccount&error=unconfirmed`
const pathOf = ({ location }) => location.pathname + location.search

describe('under oidc', () => {
  let site
  beforeAll(async () => void (site = await startRedirectSite('oidc')))
  afterAll(() => site.stop())

  it('asks the issuer for a new sign-in, and keeps its time and factors through a refresh', async () => {
    const visitor = await signedInVisitor(site)
    expect(await visitor.session()).toEqual(expect.not.objectContaining({ authenticatedAt: expect.anything() }))
    const url = await visitor.begin({ need: 'recent-sign-in', redirect: '/account' })
    expect(Object.fromEntries(url.searchParams)).toMatchObject({ prompt: 'login consent', max_age: '0' })
    expect(pathOf(await visitor.send(await visitor.logIn(url, '123456')))).toBe('/account')

    const { authenticatedAt, hasSecondFactor } = await visitor.session()
    expect([typeof authenticatedAt, hasSecondFactor]).toEqual(['string', true])
    await visitor.expire({ proof: { atMs: 1000, hasSecondFactor: true } })
    expect(await visitor.session()).toMatchObject({ authenticatedAt: isoOf(1), hasSecondFactor: true })
  })

  it('opens a cookie of the first release, to which a refresh adds nothing', async () => {
    const visitor = site.newVisitor()
    await visitor.signIn({ need: 'two-factor' }, '123456')
    await visitor.expire({ proof: undefined })
    const session = await visitor.session()
    expect([session.authenticated, session.authenticatedAt, session.hasSecondFactor]).toEqual([true, undefined, undefined])
  })

  it('says so, and keeps the session, if the issuer reports no new sign-in or no second factor', async () => {
    const visitor = await signedInVisitor(site)
    const before = await visitor.session()
    const url = await visitor.begin({ need: 'recent-sign-in', redirect: '/account' })
    for (const name of ['prompt', 'max_age']) url.searchParams.delete(name)
    expect(pathOf(await visitor.send(await visitor.logIn(url)))).toBe(unconfirmed('recent-sign-in'))
    expect(pathOf(await visitor.signIn({ need: 'two-factor', redirect: '/account' }))).toBe(unconfirmed('two-factor'))
    expect(await visitor.session()).toEqual(before)
    await expect.poll(site.log).toContain('without a new `auth_time`')
  })
})

it('under workos, sends max_age and believes only a new auth_time of the sign-in itself', async () => {
  const site = await startRedirectSite('workos')
  onTestFinished(site.stop)
  const demand = { need: 'recent-sign-in', redirect: '/account' }
  const [old, recent] = [secondsAgo(3600), secondsAgo(0)]
  site.issuer.next.claims = { auth_time: old }
  const visitor = await signedInVisitor(site)
  expect([await visitor.begin(), await visitor.begin(demand)].map(url => url.searchParams.get('max_age'))).toEqual([null, '0'])
  expect(pathOf(await visitor.signIn(demand))).toBe(unconfirmed('recent-sign-in'))

  site.issuer.next.claims = { auth_time: recent }
  await visitor.expire()
  expect((await visitor.session()).authenticatedAt).toBe(isoOf(old))
  expect(pathOf(await visitor.signIn(demand))).toBe('/account')
  const { authenticatedAt, hasSecondFactor } = await visitor.session()
  expect([authenticatedAt, hasSecondFactor]).toEqual([isoOf(recent), undefined])
})
