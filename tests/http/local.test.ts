import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { callerOf, cookiesOf, signedInCaller } from '../support/api'
import { listFiles } from '../support/builds'
import { newAccount, signUpByApi } from '../support/local-account'
import { startPostgres } from '../support/postgres'
import { startServer } from '../support/server'

let smtp, postgres, server, anonymous

const signIn = ({ email, password }, headers) => anonymous.post('/api/auth/local/sign-in/email', { email, password }, headers)
const userOf = async caller => (await caller.get('/api/auth/session')).body.session?.user

async function mailedLink(email, count) {
  await expect.poll(() => smtp.mailsTo(email)).toHaveLength(count)
  return new URL(linkIn(smtp.mailsTo(email).at(-1)))
}

const NEW_PASSWORD = 'another password'
const resetBy = token => anonymous.post('/api/auth/local/reset-password', { token, newPassword: NEW_PASSWORD })
const signInAnew = async ({ email }) => signedInCaller(server, { cookie: cookiesOf(await signIn({ email, password: NEW_PASSWORD })) })
const verify = async person => person.get(`/api/auth/local/verify-email${(await mailedLink(person.email, 1)).search}`)

async function askForReset({ email }) {
  await expect.poll(() => smtp.mailsTo(email)).not.toEqual([])
  const count = smtp.mailsTo(email).length
  await anonymous.post('/api/auth/local/request-password-reset', { email })
  return (await mailedLink(email, count + 1)).searchParams.get('token')
}

describe.each(['sqlite', 'postgres'])('on %s', (store) => {
  beforeAll(async () => {
    smtp = await startSmtpServer()
    postgres = store === 'postgres' ? await startPostgres() : undefined
    server = await startServer({ env: { ...smtp.env, ...postgres?.env, NUXT_AUTH_TRUSTED_PROXIES: '127.0.0.0/8' } })
    anonymous = callerOf(server)
  })
  afterAll(() => Promise.all([server.stop(), smtp.close(), postgres?.close()]))

  it('signs in whatever the case of the address, with an HttpOnly cookie and no token in the body', async () => {
    const ada = await signUpByApi(server)
    const response = await signIn({ ...ada, email: ` ${ada.email.toUpperCase()} ` })
    expect(response.body).toEqual({ ok: true })
    expect(response.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax/)
    expect((await userOf(callerOf(server, { cookie: cookiesOf(response) }))).id).toBe(ada.userId)
    expect((await anonymous.post('/api/auth/local/sign-up/email', ada)).status).toBe(409)
    expect(listFiles(server.directory).filter(file => readFileSync(file).includes(ada.password))).toEqual([])
  })

  it('ends the session on the server at sign-out', async () => {
    const ada = await signUpByApi(server)
    await ada.post('/api/auth/local/sign-out')
    expect(await userOf(ada)).toBeUndefined()
  })

  it('verifies an address by its mailed link, and only for the account that is signed in', async () => {
    const [ada, bob] = [await signUpByApi(server), await signUpByApi(server)]
    const { origin, pathname, search } = await mailedLink(ada.email, 1)
    expect(origin).toBe(server.url)
    expect((await anonymous.page(pathname + search)).status).toBe(302)
    expect((await bob.page(pathname + search)).text).toContain('not for the account')
    expect((await ada.page(`${pathname}${search.slice(0, -4)}AAAA`)).text).toContain('was not verified')
    expect((await userOf(ada)).emailVerified).toBe(false)

    expect((await ada.page(pathname + search, { 'sec-fetch-site': 'cross-site' })).text).toContain('Your email is verified')
    expect((await userOf(ada)).emailVerified).toBe(true)
  })

  it('resets a password once by its mailed link, and ends the old sessions', async () => {
    const ada = await signUpByApi(server)
    await mailedLink(ada.email, 1)
    const ask = email => anonymous.post('/api/auth/local/request-password-reset', { email }, { 'x-forwarded-host': 'evil.test' })
    expect((await ask(ada.email)).body).toEqual((await ask('nobody@example.test')).body)
    const link = await mailedLink(ada.email, 2)
    expect(link.origin).toBe(server.url)

    const reset = () => anonymous.post('/api/auth/local/reset-password', { token: link.searchParams.get('token'), newPassword: 'another password' })
    expect([(await reset()).status, (await reset()).status]).toEqual([200, 400])
    expect(await userOf(ada)).toBeUndefined()
    expect([(await signIn(ada)).status, (await signIn({ ...ada, password: 'another password' })).status]).toEqual([401, 200])
  })

  it('starts afresh when a reset first proves the address, until its holder says that the earlier account was theirs', async () => {
    const earlier = await signUpByApi(server)
    const api = `/api/workspaces/${earlier.workspaceId}`
    const { key } = (await earlier.post(`${api}/api-keys`, { name: 'Job', scopes: ['workspace.read'], expiresInDays: null })).body
    const useKey = async () => (await anonymous.get(api, { authorization: `Bearer ${key}` })).status
    expect(await useKey()).toBe(200)

    const token = await askForReset(earlier)
    const answers = await Promise.all([resetBy(token), resetBy(token)])
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 400])
    const holder = await signInAnew(earlier)
    expect(await userOf(holder)).toMatchObject({ emailVerified: true, displayName: earlier.email.split('@')[0] })
    expect([await userOf(earlier), await useKey(), (await holder.get(api)).status]).toEqual([undefined, 401, 403])

    const EARLIER = '/api/auth/local/earlier-account'
    expect((await holder.get(EARLIER)).body.earlier).toMatchObject({ workspaces: [{ name: 'Ada\'s workspace', apiKeys: 1 }] })
    expect((await earlier.get(EARLIER)).body).toEqual({ earlier: null })
    expect((await earlier.post(EARLIER, { isMine: true })).status).toBe(401)
    expect((await holder.post(EARLIER, { isMine: true }, { origin: 'https://evil.test' })).status).toBe(403)

    expect((await holder.post(EARLIER, { isMine: true })).status).toBe(200)
    expect(await userOf(holder)).toMatchObject({ id: earlier.userId, displayName: earlier.name, emailVerified: true })
    expect([await useKey(), (await holder.get(`/api/workspaces/${holder.workspaceId}`)).status]).toEqual([200, 200])
  })

  it('refuses a reset link once the password has changed, and its page says so', async () => {
    const ada = await signUpByApi(server)
    await verify(ada)
    const beforeChange = await askForReset(ada)
    await ada.post('/api/auth/local/change-password', { currentPassword: ada.password, newPassword: 'a passing password' })
    expect((await resetBy(beforeChange)).status).toBe(400)

    const [older, newer] = [await askForReset(ada), await askForReset(ada)]
    const open = async token => (await anonymous.page(`/reset-password?token=${token}`)).text
    expect(await open(newer)).toContain('New password')
    expect([(await resetBy(newer)).status, (await resetBy(older)).status]).toEqual([200, 400])
    for (const token of [beforeChange, older]) expect(await open(token)).toContain('This link no longer works')
    expect((await signInAnew(ada)).userId).toBe(ada.userId)
  })

  it('signs in after ten wrong passwords and a reset from elsewhere', async () => {
    const ada = await signUpByApi(server)
    const here = { 'x-forwarded-for': '203.0.113.9' }
    await Promise.all(Array.from({ length: 10 }, () => signIn({ ...ada, password: 'a wrong guess' }, here)))
    expect((await signIn(ada, here)).status).toBe(429)
    await resetBy(await askForReset(ada))
    expect((await signIn({ ...ada, password: NEW_PASSWORD }, here)).status).toBe(200)
  })

  it.each([
    ['jörg@example.test', 'JÖRG@example.test'],
    ['r&d@example.test', 'R&D@example.test'],
    ['max@müller.test', 'max@xn--mller-kva.test'],
  ])('takes %s through sign-up, verification and a reset, also as %s', async (email, otherSpelling) => {
    const person = await signUpByApi(server, { ...newAccount(), email: otherSpelling })
    expect((await anonymous.post('/api/auth/local/sign-up/email', { ...newAccount(), email })).status).toBe(409)
    await verify({ ...person, email })
    await resetBy(await askForReset({ email }))
    expect(await userOf(await signInAnew({ email: otherSpelling }))).toMatchObject({ id: person.userId, email, emailVerified: true })
  })

  it('names its cookie by its port, and signs out the first release\'s cookie but not another app\'s', async () => {
    const ada = await signUpByApi(server)
    const ownName = `gatehouse-${new URL(server.url).port}.session_token`
    expect(ada.headers.cookie.split('=')[0]).toBe(ownName)
    const released = callerOf(server, { cookie: `gatehouse-1.session_token=a.b; ${ada.headers.cookie.replace(ownName, 'gatehouse.session_token')}` })
    expect((await released.post('/api/auth/local/update-user', { name: 'Countess' })).status).toBe(200)

    const both = callerOf(server, { cookie: `${released.headers.cookie}; ${cookiesOf(await signIn(ada))}` })
    const removed = cookiesOf(await both.post('/api/auth/local/sign-out')).split('; ')
    expect(removed).toEqual(expect.arrayContaining([`${ownName}=`, 'gatehouse.session_token=']))
    expect(removed).not.toContain('gatehouse-1.session_token=')
    expect(await userOf(both)).toBeUndefined()
  })

  it('changes a password only with the current one, and ends the other sessions', async () => {
    const ada = await signUpByApi(server)
    const elsewhere = callerOf(server, { cookie: cookiesOf(await signIn(ada)) })
    const change = currentPassword => ada.post('/api/auth/local/change-password', { currentPassword, newPassword: 'another password' })
    expect((await change('a wrong guess')).status).toBe(400)
    expect((await userOf(elsewhere)).id).toBe(ada.userId)

    expect((await userOf(callerOf(server, { cookie: cookiesOf(await change(ada.password)) }))).id).toBe(ada.userId)
    expect(await userOf(elsewhere)).toBeUndefined()
    expect([(await signIn(ada)).status, (await signIn({ ...ada, password: 'another password' })).status]).toEqual([401, 200])
  })

  it('throttles wrong passwords without locking out the owner elsewhere', async () => {
    const ada = await signUpByApi(server)
    const guess = at => signIn({ ...ada, password: 'a wrong guess' }, { 'x-forwarded-for': `198.51.100.${at}, 203.0.113.7` })
    const answers = await Promise.all(Array.from({ length: 12 }, (_, at) => guess(at)))
    expect(answers.map(({ status }) => status).sort()).toEqual([...Array(10).fill(401), 429, 429])
    expect(Number(answers.find(({ status }) => status === 429).headers.get('retry-after'))).toBeGreaterThan(0)
    expect((await signIn(ada, { 'x-forwarded-for': '203.0.113.8' })).status).toBe(200)
  })

  it('refuses another origin, big bodies and the rest of Better Auth', async () => {
    expect((await signIn(newAccount(), { origin: 'https://evil.test' })).body.data.code).toBe('ERR_CROSS_ORIGIN')
    expect((await anonymous.post('/api/auth/local/sign-in/email', 'x'.repeat(70_000))).status).toBe(413)
    expect((await anonymous.post('/api/auth/local/sign-in/email', '{')).status).toBe(400)
    for (const path of ['local/get-session', 'local/delete-user', 'local/constructor', 'jwt/sign-out']) expect((await anonymous.get(`/api/auth/${path}`)).status).toBe(404)
  })

  it.each(['gatehouse.session_token=', 'gatehouse.session_token=%E0%A4%A', 'gatehouse.session_token=a.b; ;;=', `gatehouse.session_token=a.${'%'.repeat(43)}=`])(
    'takes the cookie %s as signed out', async (cookie) => {
      expect(await anonymous.get('/api/auth/session', { cookie })).toMatchObject({ status: 200, body: { authenticated: false } })
    })

  it('keeps the account when mail fails, and says so on a resend', async () => {
    smtp.setRefusing(true)
    onTestFinished(() => smtp.setRefusing(false))
    const ada = await signUpByApi(server)
    expect(await ada.post('/api/auth/local/send-verification-email')).toMatchObject({ status: 503, body: { message: expect.stringContaining('mail server') } })
  })

  it('refuses NUL in any field as bad input, and takes it in a password', async () => {
    const ada = await signUpByApi(server, { ...newAccount(), password: 'correct\0horse' })
    const answers = [
      await anonymous.post('/api/auth/local/sign-up/email', newAccount('A\0da')),
      await signIn({ ...ada, email: `\0${ada.email}` }),
      await anonymous.post('/api/auth/local/request-password-reset', { email: `\0${ada.email}` }),
      await anonymous.post('/api/auth/local/reset-password', { token: 'a\0b', newPassword: 'another password' }),
      await ada.get('/api/auth/local/verify-email?token=a%00b'),
      await ada.post('/api/auth/local/update-user', { name: 'A\0da' }),
    ]
    expect(answers.map(({ status }) => status)).toEqual(Array(6).fill(400))
    expect((await signIn(ada)).status).toBe(200)
  })
})

it('prints the link for the operator when there is no mail server', async () => {
  const unmailed = await startServer()
  onTestFinished(unmailed.stop)
  await signUpByApi(unmailed)
  await expect.poll(unmailed.log).toContain(`${unmailed.url}/verify-email?token=`)
})
