import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { dispatch } from '../../cli/dispatch'
import { startClerkSite } from '../stand-ins/clerk/site'
import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { callerOf, cookiesOf, signedInCaller } from '../support/api'
import { listTablesMatching } from '../support/dump'
import { startJwtSite } from '../support/jwt-site'
import { newAccount } from '../support/local-account'
import { signedInVisitor, startRedirectSite } from '../support/oidc-workos-site'
import { startPostgres } from '../support/postgres'
import { startServer } from '../support/server'
import { openStoreOf, setupLinkOf } from '../support/team'

const HERS = /zenobia|xylander/i
const ZENOBIA = { name: 'Zenobia Xylander', email: 'zenobia@example.test' }
const CLOSED = { NUXT_AUTH_SIGN_UP: 'invited' }
const refusalOf = ({ status, body }) => [status, body.data?.code]
const codeIn = link => new URL(link.url ?? link).searchParams.get('code')

async function startByRedirect(id) {
  const site = await startRedirectSite(id, { env: CLOSED })
  async function arrive() {
    const { jar, login } = await signedInVisitor(site)
    return { ...callerOf(site, { cookie: [...jar].map(pair => pair.join('=')).join('; ') }), trace: new RegExp(login) }
  }
  return { ...site, arrive }
}

/** `arrive` signs someone new in at the provider. Their `trace` matches their id there, and their address. */
const SITES = {
  async jwt() {
    const site = await startJwtSite({ env: CLOSED })
    async function arrive() {
      const { email } = newAccount()
      return { ...callerOf(site, { authorization: `Bearer ${await site.issuer.mint({ sub: email, email })}` }), trace: new RegExp(email) }
    }
    return { ...site, arrive }
  },
  async clerk() {
    const site = await startClerkSite({ env: () => CLOSED })
    async function arrive() {
      const user = site.clerk.addUser({ email: newAccount().email })
      return { ...site.withCookie(site.tokenFor(user)), trace: new RegExp(`${user.id}|${user.email}`) }
    }
    return { ...site, arrive }
  },
  oidc: () => startByRedirect('oidc'),
  workos: () => startByRedirect('workos'),
}

describe.each(Object.keys(SITES))('a closed site under %s', (provider) => {
  let site, admin
  beforeAll(async () => {
    site = await SITES[provider]()
    const first = await site.arrive()
    await first.post('/api/admin/bootstrap', { code: codeIn(await setupLinkOf(site)) })
    admin = await signedInCaller(site, first.headers)
  })
  afterAll(() => site.stop())
  const invite = async () => (await admin.post(`/api/workspaces/${admin.workspaceId}/invitations`, { role: 'viewer' })).body.token
  const tablesWith = ({ trace }) => listTablesMatching(trace, site.env, site.convex)

  it('tells a stranger why, limits their guesses, and keeps nothing of them', async () => {
    const stranger = await site.arrive()
    expect((await stranger.get('/api/auth/session')).body.authenticated).toBe(false)
    for (const path of ['/api/workspaces', '/api/account']) {
      expect(refusalOf(await stranger.post(path, { name: 'Mine' }))).toEqual([403, 'ERR_NOT_INVITED'])
    }
    for (const path of ['/w', '/sign-in']) {
      expect(await stranger.page(path)).toMatchObject({ status: 403, text: expect.stringContaining('You need an invitation') })
    }
    expect((await stranger.page(`/invite/${await invite()}`)).text).toContain('Accept invitation')

    const statuses = []
    while (statuses.length < 21) statuses.push((await stranger.post('/api/invitations/accept', { token: 'wrong' })).status)
    expect(statuses.slice(-2)).toEqual([403, 429])
    expect(await tablesWith(stranger)).toEqual([])
  })

  it('admits by a link, erases without a trace, and then admits only by another', async () => {
    const bob = await site.arrive()
    for (let round = 0; round < 2; round++) {
      await bob.post('/api/invitations/accept', { token: await invite() })
      expect((await bob.get('/api/workspaces')).body.items.map(({ id }) => id)).toEqual([admin.workspaceId])
      expect(await tablesWith(bob)).toContain('auth_accounts')
      expect((await bob.delete('/api/account')).status).toBe(200)
      expect([(await bob.get('/api/workspaces')).status, (await bob.delete('/api/account')).status]).toEqual([401, 401])
      expect((await bob.page('/w')).text).toMatch(/Your account was erased.*you need an invitation/s)
      await expect.poll(() => tablesWith(bob)).toEqual([])
      expect(refusalOf(await bob.post('/api/account'))).toEqual([403, 'ERR_NOT_INVITED'])
    }
  })
})

describe.each(['sqlite', 'postgres'])('a closed site under local, on %s', (storeId) => {
  let postgres, smtp, server, owner, setupCode
  const postToLocal = (path, form) => callerOf(server).post(`/api/auth/local/${path}`, form)
  const signUp = form => postToLocal('sign-up/email', form)
  const callerAfter = response => callerOf(server, { cookie: cookiesOf(response) })
  const invite = async terms => (await owner.post(`/api/workspaces/${owner.workspaceId}/invitations`, { role: 'editor', ...terms })).body.token
  const workspacesOf = async person => (await person.get('/api/workspaces')).body.items.map(({ id }) => id)

  beforeAll(async () => {
    postgres = storeId === 'postgres' ? await startPostgres() : undefined
    smtp = await startSmtpServer()
    server = await startServer({ env: { ...CLOSED, ...smtp.env, ...postgres?.env } })
    setupCode = codeIn(await setupLinkOf(server))
    const first = callerAfter(await signUp({ ...newAccount(), code: setupCode }))
    await first.post('/api/admin/bootstrap', { code: setupCode })
    owner = await signedInCaller(server, first.headers)
  })
  afterAll(() => server.stop().then(smtp.close).then(postgres?.close))

  async function mailedLink(email, page) {
    const find = () => smtp.mailsTo(email).map(linkIn).find(link => link.includes(page))
    await expect.poll(find).toBeDefined()
    return new URL(find())
  }

  /** Someone joins by a link with an address that they never verify. Gives its holder, after a reset. */
  async function resetAfterJoining(account) {
    const token = await invite()
    await callerAfter(await signUp({ ...account, code: token })).post('/api/invitations/accept', { token })
    await postToLocal('request-password-reset', { email: account.email })
    const password = 'the password of the holder'
    await postToLocal('reset-password', { token: (await mailedLink(account.email, 'reset')).searchParams.get('token'), newPassword: password })
    return callerAfter(await postToLocal('sign-in/email', { email: account.email, password }))
  }

  it('makes an account only for the holder of a link, who can verify their address and join', async () => {
    const account = newAccount()
    const token = await invite({ email: account.email })
    const stranger = { ...newAccount(), ...ZENOBIA }
    expect(refusalOf(await signUp(stranger))).toEqual([403, 'ERR_NOT_INVITED'])
    for (const code of ['wrong', setupCode, token]) expect(refusalOf(await signUp({ ...stranger, code }))).toEqual([403, 'ERR_INVALID_CODE'])
    expect(await listTablesMatching(HERS, server.env)).toEqual([])

    const invitee = callerAfter(await signUp({ ...account, code: token }))
    expect(refusalOf(await invitee.post('/api/invitations/accept', { token }))).toEqual([403, 'ERR_FORBIDDEN'])
    expect(await (await openStoreOf(server)).findUsersByEmail(account.email)).toEqual([])
    const { pathname, search } = await mailedLink(account.email, 'verify-email')
    expect((await invitee.page(pathname + search)).text).toContain('Your email is verified')
    expect((await invitee.post('/api/invitations/accept', { token })).body).toMatchObject({ id: owner.workspaceId, role: 'editor' })
  })

  it('erases an account that never used its link, for its holder and from the command line', async () => {
    const command = (...args) => dispatch(['erase', ...args], { rootDir: server.directory, realEnv: server.env })
    for (const erase of [person => person.delete('/api/account'), () => command(ZENOBIA.email.toUpperCase(), '--yes')]) {
      const zenobia = callerAfter(await signUp({ ...newAccount(), ...ZENOBIA, code: await invite() }))
      await expect(command(ZENOBIA.email)).rejects.toThrow('which has no user. Add --yes')
      expect((await zenobia.delete('/api/account', undefined, { origin: 'https://other.test' })).status).toBe(403)
      expect(await listTablesMatching(HERS, server.env)).not.toEqual([])
      await erase(zenobia)
      await expect.poll(async () => (await zenobia.get('/api/workspaces')).status).toBe(401)
      expect(await listTablesMatching(HERS, server.env)).toEqual([])
    }
    await expect(command(owner.email, '--yes')).rejects.toThrow('Nobody has verified')
  })

  it.runIf(storeId === 'sqlite').each([
    ['takes the earlier account back', holder => holder.post('/api/auth/local/earlier-account', { isMine: true })],
    ['uses a link', async holder => holder.post('/api/invitations/accept', { token: await invite() })],
  ])('admits nobody by a reset, until the holder %s', async (_way, enter) => {
    const holder = await resetAfterJoining(newAccount())
    await holder.post('/api/auth/local/earlier-account', { isMine: false })
    expect(refusalOf(await holder.get('/api/workspaces'))).toEqual([403, 'ERR_NOT_INVITED'])
    await enter(holder)
    expect(await workspacesOf(holder)).toEqual([owner.workspaceId])
  })

  it('lets the holder erase what was set up with their address, without coming in', async () => {
    const holder = await resetAfterJoining({ ...newAccount(), ...ZENOBIA })
    expect((await holder.delete('/api/account')).status).toBe(200)
    await expect.poll(() => listTablesMatching(HERS, server.env)).toEqual([])
  })
})
