import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { appCodeFor } from '../stand-ins/authenticators'
import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { listTablesMatching } from '../support/dump'
import { backdateSignIn } from '../support/identity-database'
import { newAccount } from '../support/local-account'
import { startPostgres } from '../support/postgres'
import { startServer } from '../support/server'
import { startSocialSite } from '../support/social-site'
import { setupLinkOf } from '../support/team'

const SOON = { timeout: 10_000 }
const failureAt = url => url.searchParams.get('error')
const refusalOf = ({ status, body }) => [status, body.data?.code]
const providersOf = async visitor => (await visitor.accounts()).map(({ providerId }) => providerId).sort()

let smtp
beforeAll(async () => void (smtp = await startSmtpServer()))
afterAll(() => smtp.close())

async function mailTo(email, subject) {
  const find = () => smtp.mailsTo(email).findLast(mail => subject.test(mail.subject))
  await expect.poll(find, SOON).toBeDefined()
  return find()
}

const tokenIn = mail => new URL(linkIn(mail)).searchParams.get('token')

describe.each(['sqlite', 'postgres'])('social sign-in on %s', (store) => {
  let postgres, site, issuer
  beforeAll(async () => {
    postgres = store === 'postgres' ? await startPostgres() : undefined
    site = await startSocialSite({ env: { ...smtp.env, ...postgres?.env } })
    issuer = site.issuer
  })
  afterAll(async () => {
    await site?.stop()
    await postgres?.close()
  })

  async function withProvider(provider, person) {
    const visitor = site.newVisitor()
    expect(failureAt(await visitor.signIn(provider, person))).toBeNull()
    return visitor
  }

  async function withPassword(account = newAccount()) {
    const visitor = site.newVisitor()
    expect((await visitor.post('sign-up/email', account)).status).toBe(200)
    return { ...visitor, ...account }
  }

  /** Why someone new to this browser is turned away. They must be left signed out. */
  async function failureFor(provider, person) {
    const visitor = site.newVisitor()
    const failure = failureAt(await visitor.signIn(provider, person))
    expect(await visitor.user()).toBeNull()
    return failure
  }

  async function disconnect(visitor, provider) {
    return visitor.post('unlink-account', { accountId: (await visitor.accounts()).find(({ providerId }) => providerId === provider).id })
  }

  it.each(['google', 'github', 'gitlab'])('signs up with %s, and knows the person again whatever their address has become', async (provider) => {
    const person = issuer.addPerson()
    const user = await (await withProvider(provider, person)).user()
    expect(user).toMatchObject({ email: person.email, emailVerified: true, displayName: 'Ada Lovelace' })

    for (const email of [(await withPassword()).email, undefined]) {
      Object.assign(person, { email, name: 'Someone Else' })
      expect(await (await withProvider(provider, person)).user()).toEqual(user)
    }
  })

  it('never joins accounts by their address, in any spelling', async () => {
    const ada = await withPassword({ ...newAccount(), email: 'jörg@bücher.example' })
    const { email } = issuer.addPerson()
    await withProvider('google', issuer.addPerson({ email }))

    expect(await failureFor('github', issuer.addPerson({ email: email.toUpperCase() }))).toBe('addressTaken')
    expect(await failureFor('google', issuer.addPerson({ email }))).toBe('addressTaken')
    expect(await failureFor('google', issuer.addPerson({ email: 'JÖRG@xn--bcher-kva.example' }))).toBe('addressTaken')
    expect(await providersOf(ada)).toEqual(['credential'])
    expect((await site.newVisitor().post('sign-up/email', { ...newAccount(), email })).status).toBe(409)

    // The Kelvin sign folds to a k, and is another address.
    await withPassword({ ...newAccount(), email: 'kim@example.test' })
    const kelvin = await withProvider('google', issuer.addPerson({ email: '\u212Aim@example.test' }))
    expect((await kelvin.user()).email).toBe('\u212Aim@example.test')
  })

  it('makes no account without an address that mail could reach, and takes no name that the form would refuse', async () => {
    for (const email of [undefined, '', 'nobody', 'a@b.test\r\nBcc: c@d.test', '7@reddit.placeholder.invalid', '61@v1.hex.invalid']) {
      expect(await failureFor('google', issuer.addPerson({ email }))).toBe('noAddress')
    }
    const person = issuer.addPerson({ name: 'Ada\u0000' })
    expect((await (await withProvider('google', person)).user()).displayName).toBe(person.email.split('@')[0])
  })

  it('counts an address that the provider has not verified as a claim, which our own link proves', async () => {
    const person = issuer.addPerson({ isVerified: false })
    const visitor = await withProvider('github', person)
    expect((await visitor.user()).emailVerified).toBe(false)
    await visitor.get(`/api/auth/local/verify-email?token=${tokenIn(await mailTo(person.email, /Verify/))}`)
    expect((await visitor.user()).emailVerified).toBe(true)
  })

  it.each(['a password', 'an unverified identity'])('drops the connections of a stranger who took an address with %s, at its owner\'s reset', async (way) => {
    const account = newAccount()
    const own = issuer.addPerson()
    const unverified = issuer.addPerson({ email: account.email, isVerified: false })
    const stranger = way === 'a password' ? await withPassword(account) : await withProvider('gitlab', unverified)
    expect(failureAt(await stranger.connect('google', own))).toBeNull()
    expect((await (await withProvider('google', own)).user()).emailVerified).toBe(false)
    const unfinished = await stranger.visitIssuer('link-social', 'github', own)

    const owner = site.newVisitor()
    await owner.post('request-password-reset', { email: account.email })
    await owner.post('reset-password', { token: tokenIn(await mailTo(account.email, /Reset/)), newPassword: 'the owner\'s password' })
    await owner.post('sign-in/email', { email: account.email, password: 'the owner\'s password' })

    expect(failureAt(await stranger.arrive(unfinished))).toBe('expired')
    expect(await providersOf(owner)).toEqual(['credential'])
    expect(await stranger.user()).toBeNull()
    expect(await failureFor('gitlab', unverified)).toBe('addressTaken')
    expect((await (await withProvider('google', own)).user()).email).toBe(own.email)
  })

  it('connects and disconnects, tells the owner of both, and ends the sessions that came that way', async () => {
    const ada = await withPassword()
    const person = issuer.addPerson({ isVerified: false })
    expect((await ada.connect('github', person, { callbackURL: '/account#connections' })).href).toBe(`${site.url}/account#connections`)
    expect(await ada.accounts()).toContainEqual({ id: expect.any(String), providerId: 'github', address: person.email, createdAt: expect.any(String) })
    expect((await mailTo(ada.email, /GitHub was connected/)).text).toContain(`${site.url}/account`)
    const byGitHub = await withProvider('github', person)
    expect(await byGitHub.user()).toEqual(await ada.user())
    const byPassword = site.newVisitor()
    await byPassword.post('sign-in/email', ada)

    expect((await disconnect(ada, 'github')).status).toBe(200)
    await mailTo(ada.email, /GitHub was disconnected/)
    expect([await byGitHub.user(), await byPassword.user()]).toEqual([null, await ada.user()])
    expect((await (await withProvider('github', person)).user()).id).not.toBe((await ada.user()).id)
  })

  it('connects an identity to one account, and one identity of a provider to an account, also in a race', async () => {
    const [ada, bob, person] = [await withPassword(), await withPassword(), issuer.addPerson({ email: undefined })]
    const callbacks = [await ada.visitIssuer('link-social', 'google', person), await bob.visitIssuer('link-social', 'google', person)]
    const failures = (await Promise.all([ada.arrive(callbacks[0]), bob.arrive(callbacks[1])])).map(failureAt)
    expect(failures.filter(failure => failure === null)).toHaveLength(1)

    const [winner, loser] = failures[0] === null ? [ada, bob] : [bob, ada]
    expect(failureAt(await loser.connect('google', person))).toBe('connectedElsewhere')
    expect(failureAt(await winner.connect('google', issuer.addPerson()))).toBe('alreadyConnected')
    expect([await providersOf(winner), await providersOf(loser)]).toEqual([['credential', 'google'], ['credential']])
  })

  it('finishes a visit only in the browser, the session and at the callback that it began with', async () => {
    const [ada, bob, person] = [await withPassword(), await withPassword(), issuer.addPerson()]

    const bobsCallback = await bob.visitIssuer('link-social', 'google', person)
    expect(failureAt(await ada.arrive(bobsCallback))).toBe('expired')
    await ada.post('link-social', { provider: 'google' })
    expect(failureAt(await ada.arrive(bobsCallback))).toBe('expired')

    const signedOut = site.newVisitor()
    expect(failureAt(await signedOut.arrive(await site.newVisitor().visitIssuer('sign-in/social', 'google', person)))).toBe('expired')
    expect(await signedOut.user()).toBeNull()

    // Bob's session lives on, and Ada's has taken its place in the browser.
    const shared = site.newVisitor()
    for (const [name, value] of [...bob.jar, ...[...ada.jar].filter(([name]) => name.endsWith('session_token'))]) shared.jar.set(name, value)
    expect(failureAt(await shared.arrive(bobsCallback))).toBe('expired')

    const afterSignOut = await bob.visitIssuer('link-social', 'google', person)
    await bob.post('sign-out')
    expect(failureAt(await bob.arrive(afterSignOut))).toBe('expired')

    // A code from GitHub, for a visit that went to GitLab.
    const gitLabsPage = new URL((await ada.post('link-social', { provider: 'gitlab' })).body.url)
    gitLabsPage.searchParams.set('client_id', 'github')
    gitLabsPage.searchParams.set('redirect_uri', `${site.url}/api/auth/local/callback/github`)
    expect(failureAt(await ada.arrive(await ada.logIn(gitLabsPage.href, person)))).toBe('failed')

    await bob.post('sign-in/email', bob)
    expect([await providersOf(ada), await providersOf(bob)]).toEqual([['credential'], ['credential']])
  })

  it('lets someone who is signed in sign in again as themselves alone', async () => {
    const [person, other] = [issuer.addPerson(), issuer.addPerson()]
    const ada = await withProvider('google', person)
    await withProvider('google', other)
    const before = (await ada.get('/api/auth/session')).body.session
    for (const stranger of [other, issuer.addPerson()]) expect(failureAt(await ada.signIn('google', stranger))).toBe('notConnected')

    expect(failureAt(await ada.signIn('google', person))).toBeNull()
    const after = (await ada.get('/api/auth/session')).body.session
    expect([after.user.id, after.authenticatedAt > before.authenticatedAt]).toEqual([before.user.id, true])
  })

  it('keeps the last way to sign in, even from two removals at once', async () => {
    const person = issuer.addPerson()
    const ada = await withProvider('google', person)
    expect(refusalOf(await disconnect(ada, 'google'))).toEqual([409, 'ERR_LOCKOUT'])

    for (let round = 0; round < 5; round++) {
      await ada.connect((await providersOf(ada))[0] === 'google' ? 'github' : 'google', person)
      const answers = await Promise.all((await ada.accounts()).map(({ id }) => ada.post('unlink-account', { accountId: id })))
      expect(answers.map(({ status }) => status).sort()).toEqual([200, 409])
      expect(await ada.accounts()).toHaveLength(1)
    }
  })

  it('removes neither a password nor another person\'s connection', async () => {
    const [ada, bob] = [await withPassword(), await withPassword()]
    await ada.connect('google', issuer.addPerson())
    expect((await disconnect(ada, 'credential')).status).toBe(404)
    for (const { id } of await ada.accounts()) expect((await bob.post('unlink-account', { accountId: id })).status).toBe(404)
    expect(await providersOf(ada)).toEqual(['credential', 'google'])
  })

  it('sets one first password, after which the connection may go', async () => {
    const person = issuer.addPerson()
    const ada = await withProvider('google', person)
    expect((await ada.post('change-password', { currentPassword: 'none', newPassword: 'long enough' })).body.message).toMatch(/no password yet/)
    expect((await ada.post('set-password', { newPassword: 'short' })).status).toBe(400)

    const passwords = ['the first password', 'the second password']
    const statuses = (await Promise.all(passwords.map(newPassword => ada.post('set-password', { newPassword })))).map(({ status }) => status)
    expect(statuses.toSorted()).toEqual([200, 409])
    await mailTo(person.email, /password was set/)
    expect((await site.newVisitor().post('sign-in/email', { email: person.email, password: passwords[statuses.indexOf(200)] })).status).toBe(200)
    expect((await disconnect(ada, 'google')).status).toBe(200)
    expect(await providersOf(ada)).toEqual(['credential'])
  })

  it('changes nothing for a visitor, for another origin, or long after the sign-in', async () => {
    const person = issuer.addPerson()
    const ada = await withProvider('google', person)
    await ada.connect('github', person)
    const changes = [
      ['link-social', { provider: 'gitlab' }],
      ['unlink-account', { accountId: (await ada.accounts())[0].id }],
      ['set-password', { newPassword: 'long enough' }],
    ]
    expect((await site.newVisitor().get('/api/auth/local/list-accounts')).status).toBe(401)
    for (const [path, body] of changes) expect((await site.newVisitor().post(path, body)).status).toBe(401)
    for (const [path, body] of [...changes, ['sign-in/social', { provider: 'google' }]]) {
      expect(refusalOf(await ada.post(path, body, { origin: 'https://elsewhere.example' }))).toEqual([403, 'ERR_CROSS_ORIGIN'])
    }

    await backdateSignIn({ server: site, postgres }, { ...ada, email: person.email }, 11)
    for (const [path, body] of changes) expect(refusalOf(await ada.post(path, body))).toEqual([403, 'ERR_RECENT_SIGN_IN'])
    expect(await providersOf(ada)).toEqual(['github', 'google'])
  })

  it('holds the session back for a code, keeps the way on, and still knows which connection it came by', async () => {
    const person = issuer.addPerson()
    const ada = await withProvider('google', person)
    await ada.connect('github', person)
    const { key } = await ada.addApp()

    const visitor = site.newVisitor()
    const page = await visitor.signIn('github', person, { callbackURL: '/docs?a=1' })
    expect([page.pathname, Object.fromEntries(page.searchParams)]).toEqual(['/sign-in', { redirect: '/docs?a=1', step: 'code' }])
    expect(await visitor.user()).toBeNull()
    await visitor.giveCode(appCodeFor(key, Date.now() + 30_000))
    expect(await visitor.session()).toMatchObject({ hasSecondFactor: true, user: { email: person.email } })

    await disconnect(ada, 'github')
    expect(await visitor.user()).toBeNull()
  })

  it('ends a half-finished sign-in with its connection, even if another takes its place', async () => {
    const person = issuer.addPerson()
    const ada = await withProvider('google', person)
    await ada.connect('github', person)
    const { backupCodes } = await ada.addApp()
    const halfway = await withProvider('github', person)

    await disconnect(ada, 'github')
    expect((await halfway.giveRecoveryCode(backupCodes[0])).status).toBe(401)
    await ada.connect('github', issuer.addPerson())
    expect((await halfway.giveRecoveryCode(backupCodes[0])).status).toBe(401)
  })

  it('asks for no code because a provider says so', async () => {
    const visitor = site.newVisitor()
    const callback = new URL(await visitor.visitIssuer('sign-in/social', 'google', null))
    callback.searchParams.set('error', 'TWO_FACTOR_REQUIRED')
    expect(failureAt(await visitor.arrive(callback.href))).toBe('failed')
  })

  it('changes no way in for a session that lacks the account\'s second factor, even halfway through', async () => {
    const person = issuer.addPerson()
    const ada = await withProvider('google', person)
    const oneFactor = await withProvider('google', person)
    const unfinished = await oneFactor.visitIssuer('link-social', 'github', issuer.addPerson())
    await ada.addPasskey()

    expect(failureAt(await oneFactor.arrive(unfinished))).toBe('expired')
    const answers = [
      await oneFactor.post('link-social', { provider: 'github' }),
      await disconnect(oneFactor, 'google'),
      await oneFactor.post('set-password', { newPassword: 'long enough' }),
    ]
    expect(answers).toMatchObject(Array(3).fill({ status: 403, body: { data: { remedy: 'two-factor' } } }))
    expect(await providersOf(ada)).toEqual(['google'])

    // The passkey is a way in, so the only connection may go.
    expect((await disconnect(ada, 'google')).status).toBe(200)
  })

  it('keeps a connection through a new address and a reset, and frees the old address', async () => {
    const [person, { email, password }] = [issuer.addPerson(), newAccount()]
    const ada = await withProvider('google', person)
    const { id } = await ada.user()
    await ada.post('change-email', { newEmail: email })
    await ada.get(`/api/auth/local/verify-email?token=${tokenIn(await mailTo(email, /Confirm/))}`)
    expect(await failureFor('github', issuer.addPerson({ email }))).toBe('addressTaken')
    const successor = await withProvider('github', issuer.addPerson({ email: person.email }))
    expect((await successor.user()).id).not.toBe(id)

    const owner = site.newVisitor()
    await owner.post('request-password-reset', { email })
    await owner.post('reset-password', { token: tokenIn(await mailTo(email, /Reset/)), newPassword: password })
    expect(await ada.user()).toBeNull()
    await owner.post('sign-in/email', { email, password })
    expect(await providersOf(owner)).toEqual(['credential', 'google'])
    expect(await (await withProvider('google', person)).user()).toMatchObject({ id, email })
  })

  it('exports a connection with its account, and erases it too', async () => {
    const person = issuer.addPerson()
    const ada = await withPassword()
    await ada.connect('github', person)
    expect((await ada.get('/api/account/export')).text).toContain(person.email)
    expect((await ada.send('DELETE', '/api/account')).status).toBe(200)
    await expect.poll(() => listTablesMatching(new RegExp(`${person.login}|${person.email}`), site.env), SOON).toEqual([])
  })

  it('stores and logs neither a token nor the client\'s secret, also after connecting again', async () => {
    const person = issuer.addPerson()
    const ada = await withProvider('google', person)
    expect(failureAt(await ada.connect('google', person))).toBeNull()
    const anyToken = new RegExp([...issuer.issued, issuer.env.NUXT_AUTH_GOOGLE_CLIENT_SECRET].join('|'))
    expect(issuer.issued.length).toBeGreaterThan(3)
    expect(await listTablesMatching(anyToken, site.env)).toEqual([])
    expect(site.log()).not.toMatch(anyToken)
  })
})

describe('a closed site under a base path and a pages prefix', () => {
  const FRONT_END = 'https://admin.example.test'
  let site, issuer, admin
  beforeAll(async () => {
    const env = { NUXT_AUTH_SIGN_UP: 'invited', NUXT_PUBLIC_AUTH_PAGES_PREFIX: '/auth', NUXT_AUTH_ALLOWED_ORIGINS: FRONT_END }
    site = await startSocialSite({ basePath: '/app', env: { ...smtp.env, ...env } })
    issuer = site.issuer
    admin = { ...site.newVisitor(), person: issuer.addPerson() }
    const link = await setupLinkOf(site)
    const code = new URL(link.url ?? link).searchParams.get('code')
    await admin.signIn('google', admin.person, { code })
    expect((await admin.send('POST', '/api/admin/bootstrap', { code })).status).toBe(200)
  })
  afterAll(() => site.stop())

  async function invite(email) {
    const { workspace } = (await admin.get('/api/auth/session')).body.session
    return (await admin.send('POST', `/api/workspaces/${workspace.id}/invitations`, { email, role: 'viewer' })).body.token
  }

  const signIn = (...trip) => site.newVisitor().signIn('google', ...trip)

  it('makes no account without a link that is meant for the address, and does not say which addresses are taken', async () => {
    const person = issuer.addPerson()
    expect(failureAt(await signIn(person))).toBe('notInvited')
    expect(failureAt(await signIn(issuer.addPerson({ email: admin.person.email, isVerified: false })))).toBe('notInvited')
    expect(failureAt(await signIn(person, { code: 'made-up' }))).toBe('badLink')
    expect(failureAt(await signIn(person, { code: await invite('other@example.test') }))).toBe('badLink')
    expect(await listTablesMatching(new RegExp(`${person.login}|${person.email}`), site.env)).toEqual([])
  })

  it('carries an invitation there and back, and asks for none the next time', async () => {
    const [visitor, person] = [site.newVisitor(), issuer.addPerson()]
    const token = await invite(person.email)
    const callbackURL = `/de/auth/invite/${token}`
    expect((await visitor.signIn('github', person, { code: token, callbackURL })).href).toBe(site.url + callbackURL)
    expect((await visitor.send('POST', '/api/invitations/accept', { token })).status).toBe(200)
    expect((await site.newVisitor().signIn('github', person)).href).toBe(`${site.url}/auth/w`)
  })

  it('makes five accounts with one link, and counts no attempt that made none', async () => {
    const code = await invite(null)
    expect(failureAt(await signIn(issuer.addPerson({ email: admin.person.email }), { code }))).toBe('addressTaken')
    for (let count = 0; count < 5; count++) expect(failureAt(await signIn(issuer.addPerson(), { code }))).toBeNull()
    expect(failureAt(await signIn(issuer.addPerson(), { code }))).toBe('tooManyAttempts')
  })

  it('returns only to this app or a trusted front end', async () => {
    const outside = ['https://evil.example', '//evil.example', '/\\evil.example', '/.//evil.example', 'javascript:alert(1)', `${FRONT_END}.evil.example`]
    for (const target of [...outside, `/${'long'.repeat(300)}`]) {
      expect((await signIn(admin.person, { callbackURL: target })).href).toBe(`${site.url}/auth/w`)
      expect((await signIn(null, { errorCallbackURL: target })).href).toBe(`${site.url}/auth/sign-in?error=cancelled&provider=google`)
    }
    for (const target of ['/docs?a=%26&b=%C3%B6#c', `${FRONT_END}/reports`]) {
      expect((await signIn(admin.person, { callbackURL: target })).href).toBe(target.startsWith('/') ? site.url + target : target)
    }

    const visitor = site.newVisitor()
    const callback = await visitor.visitIssuer('sign-in/social', 'google', admin.person)
    visitor.jar.set(`gatehouse-${site.port}.trip`, Buffer.from('{"callbackURL":"https://evil.example"}').toString('base64url'))
    expect((await visitor.arrive(callback)).href).toBe(`${site.url}/auth/w`)
  })

  it('leads a cancelled visit to our page, in its language and with its way on, and passes on no word of the issuer\'s', async () => {
    const page = await signIn(null, { callbackURL: '/docs?a=1' }, { 'x-gatehouse-locale': 'de' })
    expect((await signIn(null, { callbackURL: `${site.url}/docs?a=1` })).searchParams.get('redirect')).toBe('/docs?a=1')
    expect(page.pathname).toBe('/app/auth/sign-in')
    expect(Object.fromEntries(page.searchParams)).toEqual({ lang: 'de', redirect: '/docs?a=1', error: 'cancelled', provider: 'google' })
    expect((await signIn(null, { errorCallbackURL: '/de/login?x=1#y' })).href).toBe(`${site.url}/de/login?x=1&error=cancelled&provider=google#y`)
    expect(site.log()).not.toContain('555-0100')
  })

  it('says that it failed, and tells the operator why, when a code is used twice or the provider is down', async () => {
    const visitor = site.newVisitor()
    const callback = await visitor.visitIssuer('sign-in/social', 'google', admin.person)
    const copy = site.newVisitor()
    visitor.jar.forEach((value, name) => copy.jar.set(name, value))
    await visitor.arrive(callback)
    expect([failureAt(await copy.arrive(callback)), await copy.user()]).toEqual(['failed', null])
    await expect.poll(site.log).toContain('Google did not redeem a code: it answered invalid_grant')

    const second = await copy.visitIssuer('sign-in/social', 'github', admin.person)
    issuer.setOutage('reset')
    onTestFinished(() => issuer.setOutage())
    expect(failureAt(await copy.arrive(second))).toBe('failed')
    await expect.poll(site.log).toContain('GitHub did not redeem a code')
  })

  it('takes an answer that comes as a form, as Apple\'s does', async () => {
    const visitor = site.newVisitor()
    const callback = new URL(await visitor.visitIssuer('sign-in/social', 'google', admin.person))
    const headers = { 'content-type': 'application/x-www-form-urlencoded', 'origin': issuer.url }
    const { status, location } = await site.newVisitor().send('POST', '/api/auth/local/callback/google', String(callback.searchParams), headers)
    expect([status, failureAt(await visitor.arrive(location.href))]).toEqual([303, null])
  })

  it('offers its providers alone, and lets a caller neither widen the request nor bring a token', async () => {
    const { get, post, jar } = site.newVisitor()
    expect((await get('/api/auth/local/social-providers')).body.providers.map(({ label }) => label)).toEqual(['Google', 'GitHub', 'Acme GitLab'])
    expect((await post('sign-in/social', { provider: 'apple' })).status).toBe(404)
    for (const path of ['callback/apple', 'account-info', 'error']) expect((await get(`/api/auth/local/${path}`)).status).toBe(404)
    for (const path of ['get-access-token', 'refresh-token']) expect((await post(path, {})).status).toBe(404)

    const { body } = await post('sign-in/social', { provider: 'google', scopes: ['drive'], idToken: { token: issuer.issued.at(-1) } })
    expect(new URL(body.url).searchParams.get('scope')).toBe('email profile openid')
    expect([...jar.keys()].filter(name => name.includes('session'))).toEqual([])
    expect((await post('sign-in/social', { provider: 'google' }, { origin: `http://localhost:${site.port}` })).body.message).toContain(site.url)
  })
})

it.each([
  [{ NUXT_AUTH_GOOGLE_CLIENT_ID: 'google' }, 'NUXT_AUTH_GOOGLE_CLIENT_SECRET is not set, though NUXT_AUTH_GOOGLE_CLIENT_ID is'],
  [{ PROBE_GITLAB_URL: 'http://127.0.0.1:9' }, 'The social provider "gitlab" was registered with no clientSecret'],
])('does not start with half of a provider\'s keys: %o', async (env, fault) => {
  const exit = await startServer({ env }).then(async ({ closed, log, stop }) => closed.then(stop).then(log), error => error.log)
  expect(exit).toContain(fault)
})
