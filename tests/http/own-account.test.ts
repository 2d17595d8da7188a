// The address, the sessions and the administrator's reset of a `local` account.
import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { callerOf, cookiesOf } from '../support/api'
import { ROOT_DIR } from '../support/builds'
import { openSocket, openStream } from '../support/connections'
import { createFactorVisitor } from '../support/factor-visitor'
import { backdateSessions, backdateSignIn, minutesAgo, queryAccounts } from '../support/identity-database'
import { startJwtSite } from '../support/jwt-site'
import { newAccount, signUpByApi } from '../support/local-account'
import { startPostgres } from '../support/postgres'
import { startServer } from '../support/server'
import { grantTo, join as joinTeam, keyOf, setupLinkOf } from '../support/team'

const LOCAL = '/api/auth/local'
const SOON = { timeout: 10_000 }
const IPHONE = 'Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.5 Mobile/15E148 Safari/604.1'

let smtp, site, server, elsewhere, anonymous

const outcomeOf = ({ status, body }) => status === 200 ? 'ok' : body.data.code
const sessionOf = async (person, at = server) => (await callerOf(at, person.headers).get('/api/auth/session')).body.session
const newAddress = () => newAccount().email
const askForChange = (person, newEmail) => person.post(`${LOCAL}/change-email`, { newEmail })
const openLink = (caller, token, headers) => caller.get(`${LOCAL}/verify-email?token=${token}`, headers)
const listSessions = async (person, query = '') => (await person.get(`${LOCAL}/list-sessions${query}`)).body

async function signIn({ email, password }, headers) {
  const response = await anonymous.post(`${LOCAL}/sign-in/email`, { email, password }, headers)
  return { ...callerOf(server, { cookie: cookiesOf(response) }), response }
}

async function mailTo(email, subject, count = 1) {
  const find = () => smtp.mailsTo(email).filter(mail => mail.subject.includes(subject))
  await expect.poll(find, SOON).toHaveLength(count)
  return find().at(-1)
}

const tokenMailedTo = async (...which) => new URL(linkIn(await mailTo(...which))).searchParams.get('token')

async function signUpVerified() {
  const person = await signUpByApi(server)
  await openLink(person, await tokenMailedTo(person.email, 'Verify'))
  return person
}

async function linkForChange(person, newEmail) {
  expect(outcomeOf(await askForChange(person, newEmail))).toBe('ok')
  return new URL(linkIn(smtp.mails.findLast(mail => mail.subject.includes('Confirm')))).searchParams.get('token')
}

async function changeAddress(person, newEmail) {
  expect(outcomeOf(await openLink(person, await linkForChange(person, newEmail)))).toBe('ok')
}

async function linkForReset(email) {
  await anonymous.post(`${LOCAL}/request-password-reset`, { email })
  return tokenMailedTo(email, 'Reset')
}

/** `end` must stop the session here at once, on the other instance soon, and close its socket and its stream. */
async function expectToEnd(person, end) {
  for (const at of [server, elsewhere]) expect(await sessionOf(person, at)).not.toBeNull()
  const [socket, stream] = await Promise.all([openSocket(elsewhere, person.headers), openStream(server, person.headers)])
  expect([socket.status, stream.status]).toEqual([101, 200])
  expect(outcomeOf(await end())).toBe('ok')
  expect(await sessionOf(person)).toBeNull()
  await expect.poll(() => sessionOf(person, elsewhere), SOON).toBeNull()
  expect(await socket.closed).toBe(4401)
  await stream.closed
}

describe.each(['sqlite', 'postgres'])('on %s', (store) => {
  beforeAll(async () => {
    smtp = await startSmtpServer()
    const postgres = store === 'postgres' ? await startPostgres() : undefined
    server = await startServer({ env: { ...smtp.env, ...postgres?.env } })
    const { PORT: _port, ...shared } = server.env
    elsewhere = await startServer({ env: shared })
    site = { server, postgres }
    anonymous = callerOf(server)
  })
  afterAll(async () => {
    await elsewhere.stop()
    await Promise.all([server.stop(), smtp.close(), site.postgres?.close()])
  })

  describe('a change of address', () => {
    it('takes effect, everywhere, only when the new one is confirmed, and tells the old one', async () => {
      const [ada, email] = [await signUpVerified(), newAddress()]
      const token = await linkForChange(ada, ` ${email.toUpperCase()} `)
      expect((await ada.get(`${LOCAL}/change-email`)).body.pending).toMatchObject({ email })
      expect((await sessionOf(ada, elsewhere)).user.email).toBe(ada.email)
      expect((await signIn({ ...ada, email })).response.status).toBe(401)
      expect(JSON.stringify(await queryAccounts(site, 'SELECT * FROM {user}'))).not.toContain(token)

      expect(outcomeOf(await openLink(ada, token))).toBe('ok')
      expect((await sessionOf(ada)).user).toMatchObject({ id: ada.userId, email, emailVerified: true })
      await expect.poll(async () => (await sessionOf(ada, elsewhere)).user.email, SOON).toBe(email)
      expect([(await signIn({ ...ada, email })).response.status, (await signIn(ada)).response.status]).toEqual([200, 401])
      expect((await mailTo(ada.email, 'was changed')).text).toContain(email)
      expect((await ada.get(`${LOCAL}/change-email`)).body).toEqual({ pending: null })
    })

    it('mends a mistyped address for good, and does not give the new one to whoever holds the old', async () => {
      const [ada, email] = [await signUpByApi(server), newAddress()]
      const strangersLink = await linkForReset(ada.email)
      await changeAddress(ada, email)
      expect((await mailTo(ada.email, 'was changed')).text).not.toContain(email)
      expect(outcomeOf(await anonymous.post(`${LOCAL}/reset-password`, { token: strangersLink, newPassword: 'a stranger\'s' }))).toBe('ERR_INVALID_INPUT')

      // The address is proved, so a reset sets nothing aside.
      await anonymous.post(`${LOCAL}/reset-password`, { token: await linkForReset(email), newPassword: ada.password })
      expect((await sessionOf(await signIn({ ...ada, email }))).user.id).toBe(ada.userId)
    })

    it('is not completed by a scanner, a stranger, another site or the page alone, and works once', async () => {
      const [ada, stranger] = [await signUpByApi(server), await signUpByApi(server)]
      const token = await linkForChange(ada, newAddress())
      await linkForChange(stranger, newAddress())
      expect([
        await openLink(anonymous, token),
        await openLink(stranger, token),
        await openLink(ada, token, { 'sec-fetch-site': 'cross-site' }),
        await openLink(ada, `${token}x`),
      ].map(outcomeOf)).toEqual(['ERR_UNAUTHENTICATED', 'ERR_INVALID_INPUT', 'ERR_CROSS_ORIGIN', 'ERR_INVALID_INPUT'])
      expect((await ada.page(`/verify-email?token=${token}`)).text).toContain('Use this address')
      expect((await sessionOf(ada)).user.email).toBe(ada.email)

      const tries = await Promise.all([server, elsewhere, server].map(at => openLink(callerOf(at, ada.headers), token)))
      expect(tries.map(outcomeOf).sort()).toEqual(['ERR_INVALID_INPUT', 'ERR_INVALID_INPUT', 'ok'])
    })

    it('ends every earlier link, also after changing back', async () => {
      const [ada, second] = [await signUpByApi(server), newAddress()]
      const [verification, reset] = [await tokenMailedTo(ada.email, 'Verify'), await linkForReset(ada.email)]
      const [replaced, used] = [await linkForChange(ada, newAddress()), await linkForChange(ada, second)]
      expect([await openLink(ada, replaced), await openLink(ada, used)].map(outcomeOf)).toEqual(['ERR_INVALID_INPUT', 'ok'])
      await changeAddress(ada, ada.email)

      const tries = [await openLink(ada, verification), await openLink(ada, used), await anonymous.get(`${LOCAL}/reset-password?token=${reset}`)]
      expect(tries.map(outcomeOf)).toEqual(Array(3).fill('ERR_INVALID_INPUT'))
      await ada.post(`${LOCAL}/send-verification-email`)
      expect(outcomeOf(await openLink(ada, await tokenMailedTo(ada.email, 'Verify', 2)))).toBe('ok')
    })

    it('leaves the old address no link that would verify a later account', async () => {
      const ada = await signUpByApi(server)
      const verification = await tokenMailedTo(ada.email, 'Verify')
      await changeAddress(ada, newAddress())
      const later = await signUpByApi(server, { email: ada.email, password: ada.password, name: 'Later' })
      expect(outcomeOf(await openLink(later, verification))).toBe('ERR_INVALID_INPUT')
      expect(outcomeOf(await openLink(later, await tokenMailedTo(ada.email, 'Verify', 2)))).toBe('ok')
    })

    it.each([
      ['a change of the password', ada => ada.post(`${LOCAL}/change-password`, { currentPassword: ada.password, newPassword: ada.password })],
      ['a reset', async ada => anonymous.post(`${LOCAL}/reset-password`, { token: await linkForReset(ada.email), newPassword: ada.password })],
      ['cancelling', ada => ada.post(`${LOCAL}/cancel-email-change`)],
      ['an hour', async (ada) => {
        await queryAccounts(site, 'UPDATE {account} SET "updatedAt" = $1 WHERE "userId" = (SELECT id FROM {user} WHERE email = $2)', minutesAgo(90), ada.email)
        await queryAccounts(site, 'UPDATE {user} SET "pendingEmailAt" = $1 WHERE email = $2', minutesAgo(61), ada.email)
      }],
    ])('dies with %s', async (_cause, end) => {
      const ada = await signUpVerified()
      const token = await linkForChange(ada, newAddress())
      await end(ada)
      const again = await signIn(ada)
      expect(outcomeOf(await openLink(again, token))).toBe('ERR_INVALID_INPUT')
      expect((await again.get(`${LOCAL}/change-email`)).body).toEqual({ pending: null })
    })

    it('keeps one account for an address however it is spelt, also when two confirm it at once', async () => {
      const [ada, bob] = [await signUpByApi(server), await signUpByApi(server)]
      const links = [await linkForChange(ada, 'R&D@müller.test'), await linkForChange(bob, 'r&d@xn--mller-kva.test')]
      const answers = await Promise.all([openLink(ada, links[0]), openLink(callerOf(elsewhere, bob.headers), links[1])])
      expect(answers.map(outcomeOf).sort()).toEqual(['ERR_CONFLICT', 'ok'])
      expect(answers.find(({ status }) => status === 409).body.message).toBe('Another account has this address.')

      const [winner, loser] = answers[0].status === 200 ? [ada, bob] : [bob, ada]
      const returned = await signIn({ ...winner, email: 'r&d@MÜLLER.test' })
      expect((await sessionOf(returned)).user).toMatchObject({ id: winner.userId, email: 'r&d@müller.test' })
      expect((await sessionOf(loser)).user.email).toBe(loser.email)
      const asked = [await askForChange(loser, 'r&d@müller.test'), await askForChange(loser, loser.email), await askForChange(loser, 'a@b')]
      expect(asked.map(outcomeOf)).toEqual(['ERR_CONFLICT', 'ERR_INVALID_INPUT', 'ERR_INVALID_INPUT'])
    })

    it('limits the mails to one address, and those of one account', async () => {
      const [ada, email] = [await signUpByApi(server), newAddress()]
      const answers = []
      for (const address of [...Array(6).fill(email), ...Array.from({ length: 5 }, newAddress)]) answers.push((await askForChange(ada, address)).status)
      expect(answers).toEqual([200, 200, 200, 200, 200, 429, 200, 200, 200, 200, 429])
      expect(smtp.mailsTo(email)).toHaveLength(5)
    })

    it('decides invitations, and the domain policy for API keys too, by the new address', async () => {
      const [owner, ada, email] = [await signUpVerified(), await signUpVerified(), newAddress().replace('example', 'elsewhere')]
      await joinTeam(owner, ada, 'editor')
      const key = await keyOf(server, ada, ['workspace.read'], owner)
      await owner.put(`/api/workspaces/${owner.workspaceId}/policies/email-domains`, { enabled: true, entries: ['example.test'] })
      expect((await key.get(`/api/workspaces/${owner.workspaceId}`)).status).toBe(200)
      const host = await signUpByApi(server)
      const invite = async to => (await host.post(`/api/workspaces/${host.workspaceId}/invitations`, { email: to, role: 'viewer' })).body
      const [toOld, toNew] = [await invite(ada.email), await invite(email)]

      await changeAddress(ada, email)
      expect((await key.get(`/api/workspaces/${owner.workspaceId}`)).body.data.deniedBy).toBe('email-domains')
      const accept = async ({ token }) => outcomeOf(await ada.post('/api/invitations/accept', { token }))
      expect([await accept(toOld), await accept(toNew)]).toEqual(['ERR_FORBIDDEN', 'ok'])
    })

    it('is no way out of a suspension', async () => {
      const [admin, ada] = [await grantTo(server, await signUpByApi(server), 'deployment.users.manage'), await signUpByApi(server)]
      const token = await linkForChange(ada, newAddress())
      await admin.put(`/api/admin/users/${ada.userId}/suspension`)
      expect([await openLink(ada, token), await askForChange(ada, newAddress())].map(outcomeOf)).toEqual(['ERR_SUSPENDED', 'ERR_SUSPENDED'])
    })
  })

  async function tryGraveChanges(admin, other) {
    return [
      await askForChange(admin, newAddress()),
      await admin.delete('/api/account'),
      await admin.delete(`/api/admin/users/${admin.userId}`),
      await admin.delete(`/api/admin/users/${admin.userId}/factors`),
      await admin.delete(`/api/admin/users/${other.userId}/factors`),
    ]
  }

  it('asks for the passkey of someone who has one before their address changes, they erase themselves or they reset anyone', async () => {
    const ada = await grantTo(server, await signUpVerified(), 'deployment.users.manage')
    const owner = createFactorVisitor(server)
    await owner.signIn(ada)
    await owner.addPasskey()
    const thief = { ...await signIn(ada), userId: ada.userId }
    const refusals = await tryGraveChanges(thief, await signUpByApi(server))
    expect(refusals).toMatchObject(Array(5).fill({ status: 403, body: { data: { remedy: 'two-factor' } } }))
    expect((await owner.send('DELETE', `/api/admin/users/${ada.userId}/factors`)).status).toBe(200)
  })

  it('asks for a sign-in of the last 10 minutes before the same', async () => {
    const ada = await grantTo(server, await signUpByApi(server), 'deployment.users.manage')
    await backdateSignIn(site, ada, 9)
    expect(outcomeOf(await askForChange(ada, newAddress()))).toBe('ok')
    await backdateSignIn(site, ada, 11)
    expect((await tryGraveChanges(ada, await signUpByApi(server))).map(outcomeOf)).toEqual(Array(5).fill('ERR_RECENT_SIGN_IN'))
    expect(outcomeOf(await (await signIn(ada)).delete('/api/account'))).toBe('ok')
  })

  describe('one\'s sessions', () => {
    it('are listed by id and known names, with no token, and the current one first', async () => {
      const ada = await signUpByApi(server)
      await signIn(ada, { 'user-agent': IPHONE })
      await signIn(ada, { 'user-agent': `<b>This device</b>/1 ${'x'.repeat(5000)}` })
      const { items } = await listSessions(ada)
      const unknown = { browser: null, system: null, kind: null }
      const times = { createdAt: expect.any(String), lastUsedAt: expect.any(String) }
      expect(items).toEqual([
        { id: (await sessionOf(ada)).sessionId, isCurrent: true, device: unknown, ...times },
        { id: expect.any(String), isCurrent: false, device: unknown, ...times },
        { id: expect.any(String), isCurrent: false, device: { browser: 'Safari', system: 'iOS', kind: 'mobile' }, ...times },
      ])
      const shown = JSON.stringify(items) + (await ada.page('/account')).text
      expect(shown).toContain('Safari on iOS')
      for (const { token } of await queryAccounts(site, 'SELECT token FROM {session}')) expect(shown).not.toContain(token)
      expect([await anonymous.get(`${LOCAL}/list-sessions`), await ada.get(`${LOCAL}/list-sessions?cursor=-1`)].map(outcomeOf))
        .toEqual(['ERR_UNAUTHENTICATED', 'ERR_INVALID_INPUT'])
    })

    it('end one by one as by a sign-out, and only for their own user', async () => {
      const [ada, eve] = [await signUpByApi(server), await signUpByApi(server)]
      const [phone, tablet] = [await signIn(ada), await signIn(ada)]
      const form = { id: (await sessionOf(phone)).sessionId }
      expect(outcomeOf(await eve.post(`${LOCAL}/revoke-session`, form))).toBe('ERR_NOT_FOUND')
      expect(outcomeOf(await ada.post(`${LOCAL}/revoke-session`, form, { origin: 'https://other.test' }))).toBe('ERR_CROSS_ORIGIN')
      await expectToEnd(phone, () => ada.post(`${LOCAL}/revoke-session`, form))
      expect(await sessionOf(tablet)).not.toBeNull()
    })

    it('are paged, without the expired, and all the others end at once however many they are', async () => {
      const [ada, eve] = [await signUpByApi(server), await signUpByApi(server)]
      const phone = await signIn(ada)
      await queryAccounts(site, `
        WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 121)
        INSERT INTO {session} (id, token, "userId", "createdAt", "updatedAt", "expiresAt")
        SELECT id || n, token || n, "userId", "createdAt", "updatedAt", CASE WHEN n = 1 THEN "createdAt" ELSE "expiresAt" END
        FROM numbers, {session} WHERE id = $1`, (await sessionOf(phone)).sessionId)
      const first = await listSessions(ada, '?limit=100')
      const second = await listSessions(ada, `?limit=100&cursor=${first.cursor}`)
      expect([first.items.length, second.items.length, second.cursor]).toEqual([100, 22, null])
      expect(new Set([...first.items, ...second.items].map(({ id }) => id)).size).toBe(122)

      await expectToEnd(phone, () => ada.post(`${LOCAL}/revoke-other-sessions`))
      expect((await listSessions(ada)).items).toMatchObject([{ isCurrent: true }])
      expect(await sessionOf(eve)).not.toBeNull()
    })

    it('show their last use, which only the first of many requests writes', async () => {
      const ada = await signUpByApi(server)
      const phone = await signIn(ada)
      await backdateSessions(site, ada.email, 120)
      const lastUse = async () => (await listSessions(ada)).items[1].lastUsedAt
      expect(await lastUse() <= minutesAgo(120)).toBe(true)

      await sessionOf(phone)
      await expect.poll(async () => await lastUse() > minutesAgo(1), SOON).toBe(true)
      const written = await lastUse()
      for (const at of [server, elsewhere, server, elsewhere]) await sessionOf(phone, at)
      expect(await lastUse()).toBe(written)
    })
  })

  describe('a reset of factors', () => {
    const IN_ACCOUNT = 'WHERE "userId" = (SELECT id FROM {user} WHERE email = $1)'

    async function signUpWithFactors() {
      const person = await signUpVerified()
      const visitor = createFactorVisitor(server)
      await visitor.signIn(person)
      const factors = { passkey: await visitor.addPasskey(), app: await visitor.addApp(person.password) }
      // Turning the app on has ended the session from the sign-up.
      return { ...person, ...callerOf(server, { cookie: [...visitor.jar].map(pair => pair.join('=')).join('; ') }), ...factors }
    }

    const factorsOf = ({ email }) => queryAccounts(site, `SELECT id FROM {passkey} ${IN_ACCOUNT} UNION ALL SELECT id FROM {two_factor} ${IN_ACCOUNT}`, email)

    it('removes them, ends every session and sign-in, is logged and mailed, and is refused to one who holds less', async () => {
      const manager = await grantTo(server, await signUpByApi(server), 'deployment.users.manage')
      const [ada, root] = [await signUpWithFactors(), await grantTo(server, await signUpWithFactors(), 'deployment.admin')]
      const reset = (actor, { userId }) => actor.delete(`/api/admin/users/${userId}/factors`)
      const refused = [await reset(manager, root), await reset(ada, root), await reset(manager, { userId: 'nobody' })]
      expect(refused.map(outcomeOf)).toEqual(['ERR_FORBIDDEN', 'ERR_FORBIDDEN', 'ERR_NOT_FOUND'])

      const halfway = createFactorVisitor(server)
      await halfway.signIn(ada)
      await expectToEnd(ada, () => reset(manager, ada))
      expect([(await halfway.giveRecoveryCode(ada.app.backupCodes[0])).status, (await halfway.usePasskey(ada.passkey)).status]).toEqual([401, 401])
      expect(await queryAccounts(site, 'SELECT id FROM {verification} WHERE value = (SELECT id FROM {user} WHERE email = $1)', ada.email)).toEqual([])
      expect([await factorsOf(ada), (await factorsOf(root)).length]).toEqual([[], 2])
      expect((await sessionOf(await signIn(ada))).user.id).toBe(ada.userId)
      expect((await mailTo(ada.email, 'were removed')).text).toContain('signed you out everywhere')
      expect((await root.get('/api/admin/audit?action=user.factors_reset')).body.items[0])
        .toMatchObject({ actor: { user: { userId: manager.userId } }, target: { id: ada.userId } })

      smtp.setRefusing(true)
      onTestFinished(() => smtp.setRefusing(false))
      const rootsBrowser = createFactorVisitor(server)
      await rootsBrowser.usePasskey(root.passkey)
      expect((await rootsBrowser.send('DELETE', `/api/admin/users/${manager.userId}/factors`)).body).toEqual({ ok: true, isTold: false })
      expect(await sessionOf(manager)).toBeNull()
    })

    it('is the same from the command line', async () => {
      const ada = await signUpWithFactors()
      expect((await sessionOf(ada)).user.emailVerified).toBe(true)
      const command = [join(ROOT_DIR, 'bin/gatehouse.mjs'), 'reset-factors', ada.email, '--json']
      const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: server.directory, env: server.env })
      expect(JSON.parse(stdout)).toEqual({ userId: ada.userId, isReset: true, isTold: true })
      await expect.poll(() => sessionOf(ada), SOON).toBeNull()
      expect(await factorsOf(ada)).toEqual([])
      await mailTo(ada.email, 'were removed')
    })
  })
})

it('asks someone whom a closed site has not let in for a recent sign-in before they erase their account', async () => {
  const closed = await startServer({ env: { NUXT_AUTH_SIGN_UP: 'invited' } })
  onTestFinished(closed.stop)
  const account = { ...newAccount(), code: (await setupLinkOf(closed)).code }
  const newcomer = callerOf(closed, { cookie: cookiesOf(await callerOf(closed).post(`${LOCAL}/sign-up/email`, account)) })
  await backdateSessions({ server: closed }, account.email, 11)
  expect(outcomeOf(await newcomer.delete('/api/account'))).toBe('ERR_RECENT_SIGN_IN')
})

it('offers no reset under another provider, says why, and logs none', async () => {
  const other = await startJwtSite()
  onTestFinished(() => other.stop())
  const [admin, bob] = [await grantTo(other, await other.signIn(), 'deployment.admin'), await other.signIn()]
  const { status, body } = await admin.delete(`/api/admin/users/${bob.userId}/factors`)
  expect([status, body.message]).toEqual([409, expect.stringContaining('sign-in provider')])
  expect((await admin.get('/api/admin/audit?action=user.factors_reset')).body.items).toEqual([])
  expect((await admin.page(`/admin/users/${bob.userId}`)).text).not.toContain('Factors and sessions')
})
