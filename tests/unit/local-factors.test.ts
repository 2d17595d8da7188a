import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { makeSignature } from 'better-auth/crypto'
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { eraseLocalAccount } from '../../server/auth/providers/local/erase-accounts'
import { removeFactors } from '../../server/auth/providers/local/remove-factors'
import { deriveAppSecret } from '../../server/auth/settings/secret'
import { canHavePasskeys } from '../../shared/factors'
import { FIXTURES, restorePostgres, restoreSqlite } from '../formats/fixtures'
import { ACCOUNT, APP_SECRET, FACTORS } from '../formats/story'
import { appCodeFor, createPasskeyDevice, wrongAppCodes } from '../stand-ins/authenticators'
import { queryAccounts } from '../support/identity-database'
import { holdAtPassword, makePasswordsReal, moveClock, nextCode, startLocalInProcess } from '../support/local-in-process'

const site = await startLocalInProcess()
const { newVisitor, signUp, resetPassword } = site
const PASSKEY_ORIGIN = site.url.replace('127.0.0.1', 'localhost')

const refusal = (status, message) => ({ status, body: { message: expect.stringMatching(message) } })
const WRONG_CODE = refusal(400, /wrong, or has been used/)
const ENDED = refusal(401, /Start again/)
const statusesOf = async requests => (await Promise.all(requests)).map(({ status }) => status).sort()

async function signUpWithApp() {
  const person = await signUp()
  return { ...person, app: await person.addApp(person.password) }
}

async function waitingVisitor(person) {
  const visitor = newVisitor()
  expect((await visitor.signIn(person)).body).toEqual({ twoFactorRedirect: true, twoFactorMethods: ['totp'] })
  return visitor
}

it.each([
  ['https://example.com', true], ['http://localhost:3000', true], ['http://app.localhost', true], ['https://10.example.com', true],
  ['http://127.0.0.1:3000', false], ['https://10.0.0.1', false], ['https://[::1]', false], ['http://example.com', false], ['http://notlocalhost', false],
])('knows whether %s can have passkeys', (origin, expected) => expect(canHavePasskeys(origin)).toBe(expected))

describe.each(['file', 'postgres'])('with the accounts in %s', (place) => {
  beforeAll(() => site.open(place))
  const query = (...sql) => queryAccounts(place === 'postgres' ? { postgres: site.postgres } : { server: site }, ...sql)

  describe('an authenticator app', () => {
    it('counts only once a code has confirmed it, and then ends the sessions that have shown no factor', async () => {
      const ada = await signUp({ email: `r&d.${place}@example.test` })
      const { key, totpURI, backupCodes } = await ada.beginApp(ada.password)
      expect(totpURI).toMatch(`otpauth://totp/127.0.0.1:${encodeURIComponent(ada.email)}?secret=`)
      expect(await ada.giveCode(wrongAppCodes(key, 1)[0])).toMatchObject(WRONG_CODE)
      expect(await ada.giveRecoveryCode(backupCodes[0])).toMatchObject(ENDED)
      const earlier = newVisitor()
      expect((await earlier.signIn(ada)).body).toEqual({ ok: true })
      expect(await ada.factors()).toMatchObject({ authenticatorApp: null })

      const [before, copy] = [await ada.session(), newVisitor(ada.jar)]
      moveClock(1)
      expect((await ada.giveCode(appCodeFor(key).replace(/.../, '$& '))).body).toEqual({ ok: true })
      expect(await ada.session()).toMatchObject({ hasSecondFactor: true, authenticatedAt: before.authenticatedAt })
      expect(await ada.factors()).toMatchObject({ authenticatorApp: { recoveryCodesLeft: 10 } })
      expect([await earlier.session(), await copy.session()]).toEqual([null, null])
      expect(await ada.post('two-factor/enable', { password: ada.password })).toMatchObject(refusal(409, /already/))
    })

    it('takes a code once: the one that confirmed it, one used before, and one that several send at once', async () => {
      const ada = await signUp()
      const app = await ada.beginApp(ada.password)
      const first = appCodeFor(app.key)
      await ada.giveCode(first)
      const visitors = await Promise.all([1, 2, 3].map(() => waitingVisitor(ada)))
      expect(await visitors[0].giveCode(first)).toMatchObject(WRONG_CODE)

      const code = nextCode(app)
      expect(await statusesOf(visitors.map(visitor => visitor.giveCode(code)))).toEqual([200, 400, 400])
      moveClock(0.4)
      expect(await (await waitingVisitor(ada)).giveCode(code)).toMatchObject(WRONG_CODE)
    })

    it('takes a recovery code once, however it is typed, and none after they are replaced', async () => {
      const { app: { backupCodes }, ...ada } = await signUpWithApp()
      const visitors = await Promise.all([1, 2, 3].map(() => waitingVisitor(ada)))
      expect(await statusesOf(visitors.map(visitor => visitor.giveRecoveryCode(backupCodes[0])))).toEqual([200, 400, 400])
      const late = await waitingVisitor(ada)
      expect(await late.giveRecoveryCode(backupCodes[0])).toMatchObject(WRONG_CODE)
      expect((await late.giveRecoveryCode(` ${backupCodes[1].toUpperCase().replaceAll('-', ' ')}`)).status).toBe(200)
      expect(await ada.factors()).toMatchObject({ authenticatorApp: { recoveryCodesLeft: 8 } })

      const { body: replaced } = await ada.post('two-factor/generate-backup-codes', { password: ada.password })
      const last = await waitingVisitor(ada)
      expect(await last.giveRecoveryCode(backupCodes[2])).toMatchObject(WRONG_CODE)
      expect((await last.giveRecoveryCode(replaced.backupCodes[0])).status).toBe(200)
    })

    it('limits guesses for the account, whatever the address, the password or the owner\'s own sign-ins', async () => {
      const ada = await signUpWithApp()
      async function guessTenTimes() {
        const [visitors, codes] = [[await waitingVisitor(ada), await waitingVisitor(ada)], wrongAppCodes(ada.app.key, 10)]
        for (const [at, code] of codes.entries()) expect(await visitors[at % 2].giveCode(code)).toMatchObject(WRONG_CODE)
      }
      await guessTenTimes()
      await resetPassword(newVisitor(), ada, ada.password)
      const owner = await waitingVisitor(ada)
      expect(await owner.giveCode(nextCode(ada.app))).toMatchObject(refusal(429, /wrong codes/))
      expect((await owner.giveRecoveryCode(ada.app.backupCodes[0])).status).toBe(200)

      for (const _round of [2, 3]) {
        moveClock(16)
        expect((await (await waitingVisitor(ada)).giveCode(nextCode(ada.app))).status).toBe(200)
        await guessTenTimes()
      }
      moveClock(16)
      expect((await (await waitingVisitor(ada)).giveCode(nextCode(ada.app))).status).toBe(429)
    })

    it('limits guesses at recovery codes, and ends a sign-in after five', async () => {
      const ada = await signUpWithApp()
      const visitor = await waitingVisitor(ada)
      const guess = async () => (await visitor.giveRecoveryCode('aaaa-aaaa-aaaa-aaaa')).status
      expect([await guess(), await guess(), await guess(), await guess(), await guess(), await guess()]).toEqual([400, 400, 400, 400, 400, 401])
      await visitor.signIn(ada)
      expect([await guess(), await guess(), await guess(), await guess(), await guess()]).toEqual([400, 400, 400, 400, 429])
    })

    it.each([
      ['the password is reset', ada => resetPassword(newVisitor(), ada, 'another password')],
      ['the password is changed', ada => ada.post('change-password', { currentPassword: ada.password, newPassword: 'another password' })],
      ['the factors are reset', ada => removeFactors(site.settingsFor(place), place, ada.id)],
      ['the app is turned off', ada => ada.post('two-factor/disable', { password: ada.password })],
      ['ten minutes pass', () => moveClock(10)],
    ])('ends a half-finished sign-in when %s', async (_name, interrupt) => {
      const ada = await signUpWithApp()
      const visitor = await waitingVisitor(ada)
      await interrupt(ada)
      expect(await visitor.giveCode(nextCode(ada.app))).toMatchObject(ENDED)
      expect(await visitor.giveRecoveryCode(ada.app.backupCodes[0])).toMatchObject(ENDED)
      expect(await visitor.session()).toBeNull()
    })

    it('is turned off with the password, which takes the second factor from every session', async () => {
      const ada = await signUpWithApp()
      const other = await waitingVisitor(ada)
      await other.giveCode(nextCode(ada.app))
      expect(await other.session()).toMatchObject({ hasSecondFactor: true })
      for (const form of [{}, { password: 'a wrong password' }]) expect((await ada.post('two-factor/disable', form)).status).toBe(400)

      expect((await ada.post('two-factor/disable', { password: ada.password })).status).toBe(200)
      expect([await ada.session(), await other.session()]).toMatchObject([{ hasSecondFactor: false }, { hasSecondFactor: false }])
      expect((await newVisitor().signIn(ada)).body).toEqual({ ok: true })
      await ada.addApp(ada.password)
      expect(await ada.session()).toMatchObject({ hasSecondFactor: true })
    })

    it('serves someone who has no password', async () => {
      const ada = await signUp()
      const passkey = await ada.addPasskey({ verifiesUser: false })
      await query('DELETE FROM {account} WHERE "userId" = $1', ada.id)
      expect(await ada.post('passkey/delete-passkey', { id: passkey.id })).toMatchObject(refusal(409, /last way/))
      const app = await ada.addApp()
      const visitor = newVisitor()
      expect((await visitor.usePasskey(passkey, { verifiesUser: false })).body.twoFactorRedirect).toBe(true)
      await visitor.giveCode(nextCode(app))
      expect(await visitor.factors()).toMatchObject({ hasPassword: false, needsSecondFactor: false })
      expect((await visitor.post('two-factor/disable')).status).toBe(200)
    })

    it('leaves recovery codes working when the app\'s secret has changed', async () => {
      const ada = await signUpWithApp()
      await site.open(place, { NUXT_APP_SECRET: 'another-secret-0123456789abcdef0123456789' })
      onTestFinished(() => site.open(place))
      const visitor = await waitingVisitor(ada)
      expect(await visitor.giveCode(nextCode(ada.app))).toMatchObject(refusal(503, /Use a recovery code/))
      await visitor.giveRecoveryCode(ada.app.backupCodes[0])
      expect((await visitor.post('two-factor/disable', { password: ada.password })).status).toBe(200)
    })

    it('keeps neither its key nor a recovery code readable', async () => {
      const { app, id } = await signUpWithApp()
      const [row] = await query('SELECT * FROM {two_factor} WHERE "userId" = $1', id)
      const stored = place === 'file' ? readFileSync(join(site.directory, 'gatehouse.identity.sqlite-wal'), 'latin1') : JSON.stringify(row)
      expect(stored).toContain(row.secret)
      const bits = [...app.key].map(letter => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter).toString(2).padStart(5, '0')).join('')
      const rawKey = String.fromCharCode(...bits.match(/.{8}/g).map(byte => parseInt(byte, 2)))
      const secrets = [app.key, rawKey, ...app.backupCodes, ...app.backupCodes.map(code => code.replaceAll('-', ''))]
      expect(secrets.filter(secret => stored.includes(secret))).toEqual([])
    })
  })

  describe('a passkey', () => {
    it('is added, named and removed, and then neither signs in nor keeps in whoever came by it', async () => {
      const ada = await signUp({ email: `zoë.${place}@example.test` })
      expect((await ada.get('passkey/generate-register-options')).body).toMatchObject({ rp: { id: 'localhost' }, user: { name: ada.email } })
      const copy = newVisitor(ada.jar)
      const passkey = await ada.addPasskey()
      expect([await ada.session(), await copy.session()]).toMatchObject([{ hasSecondFactor: true }, null])
      await ada.post('passkey/update-passkey', { id: passkey.id, name: ' <b>Phone</b> ' })
      expect((await ada.get('passkey/list-user-passkeys')).body)
        .toEqual([{ id: passkey.id, name: '<b>Phone</b>', createdAt: passkey.createdAt, verifiesUser: true }])
      const phone = newVisitor()
      expect((await phone.usePasskey(passkey)).body).toEqual({ ok: true })
      expect(await phone.session()).toMatchObject({ hasSecondFactor: true, user: { email: ada.email } })

      const stranger = await signUp()
      for (const path of ['update', 'delete']) expect((await stranger.post(`passkey/${path}-passkey`, { id: passkey.id, name: 'Mine' })).status).toBe(404)
      const laptop = newVisitor()
      await laptop.usePasskey(await phone.addPasskey())
      const lostPhone = newVisitor()
      await lostPhone.usePasskey(passkey)
      expect((await ada.post('passkey/delete-passkey', { id: passkey.id })).status).toBe(200)
      expect([await ada.session(), await laptop.session(), await lostPhone.session()])
        .toMatchObject([{ hasSecondFactor: false }, { hasSecondFactor: true }, null])
      expect(await newVisitor().usePasskey(passkey)).toMatchObject(refusal(401, /no account here/))
    })

    it('is refused, with nothing logged, when it is replayed, late, from another origin, damaged or registered twice', async () => {
      const ada = await signUp()
      const passkey = await ada.addPasskey()
      const logged = vi.spyOn(console, 'error')
      onTestFinished(() => logged.mockRestore())
      const visitor = newVisitor()
      const challenge = async () => (await visitor.get('passkey/generate-authenticate-options')).body
      const send = async response => (await visitor.post('passkey/verify-authentication', { response })).status

      const response = passkey.get(await challenge())
      const copy = newVisitor(visitor.jar)
      expect((await copy.post('passkey/verify-authentication', { response })).status).toBe(200)
      expect(await send(response)).toBe(400)
      await challenge()
      expect(await send(response)).toBe(400)
      expect(await send(passkey.get(await challenge(), { origin: 'https://elsewhere.test' }))).toBe(400)
      expect(await send({ ...createPasskeyDevice(PASSKEY_ORIGIN).get(await challenge()), id: response.id, rawId: response.id })).toBe(400)
      for (const damaged of [{ id: response.id }, { id: response.id, response: 7 }, { id: '\0' }, { id: {} }]) {
        await challenge()
        expect(await send(damaged)).toBe(400)
      }
      const late = passkey.get(await challenge())
      moveClock(6)
      expect(await send(late)).toBe(400)
      expect(await visitor.session()).toBeNull()

      const again = passkey.create((await ada.get('passkey/generate-register-options')).body)
      expect(await ada.post('passkey/verify-registration', { response: again })).toMatchObject(refusal(400, /could not be verified/))
      expect(logged).not.toHaveBeenCalled()
    })

    it('is refused unread if it comes with a kind of attestation that nobody asked for', async () => {
      const ada = await signUp()
      const device = createPasskeyDevice(PASSKEY_ORIGIN)
      const { body: options } = await ada.get('passkey/generate-register-options')
      const register = async format => (await ada.post('passkey/verify-registration', { response: device.create(options, { format }) })).status
      // Better Auth would have used the challenge up.
      expect([await register('android-key'), await register('none')]).toEqual([400, 200])
    })
  })

  describe.each([
    ['reset', ada => resetPassword(newVisitor(), ada, 'another password')],
    ['changed', ada => ada.post('change-password', { currentPassword: ada.password, newPassword: 'another password' })],
  ])('a password that is %s while it is being checked', (_name, replace) => {
    it('signs nobody in', async () => {
      const [ada, thief] = [await signUp(), newVisitor()]
      const goOn = await holdAtPassword(() => thief.signIn(ada))
      await replace(ada)
      expect((await goOn()).status).toBe(401)
      expect(await thief.session()).toBeNull()
      expect((await thief.signIn({ ...ada, password: 'another password' })).status).toBe(200)
    })

    it('does not let its holder replace the new one', async () => {
      const [ada, thief] = [await signUp(), newVisitor()]
      await thief.signIn(ada)
      const goOn = await holdAtPassword(() => thief.post('change-password', { currentPassword: ada.password, newPassword: 'the thief\'s own' }))
      await replace(ada)
      expect(await goOn()).toMatchObject(refusal(400, /password/))
      expect(await thief.session()).toBeNull()
      expect((await newVisitor().signIn({ ...ada, password: 'another password' })).status).toBe(200)
    })
  })

  describe('changing a factor', () => {
    const ADDITIONS = [['GET', 'passkey/generate-register-options'], ['POST', 'two-factor/enable']]
    const CHANGES = [...ADDITIONS, ...['passkey/update-passkey', 'passkey/delete-passkey', 'two-factor/generate-backup-codes', 'two-factor/disable']
      .map(path => ['POST', path])]

    async function expectRefusals(visitor, routes, { password }, expected) {
      for (const [method, path] of routes) {
        expect(await visitor.send(method, path, method === 'POST' ? { password, id: 'any', name: 'Any' } : undefined), path).toMatchObject(expected)
      }
    }

    it('needs a session, and to add one a verified address', async () => {
      const ada = await signUp({ isVerified: false })
      await expectRefusals(newVisitor(), [...CHANGES, ['GET', 'factors']], ada, { status: 401 })
      await expectRefusals(ada, ADDITIONS, ada, refusal(403, /Verify your email/))
    })

    it('needs a recent sign-in, which neither use nor a new password gives, and a new sign-in replaces the session', async () => {
      const ada = await signUpWithApp()
      const { authenticatedAt } = await ada.session()
      moveClock(2 * 24 * 60)
      await ada.post('change-password', { currentPassword: ada.password, newPassword: ada.password })
      await ada.signIn(ada)
      expect(await ada.session()).toMatchObject({ authenticatedAt, hasSecondFactor: true })
      await expectRefusals(ada, CHANGES, ada, { status: 403, body: { code: 'ERR_RECENT_SIGN_IN' } })

      const copy = newVisitor(ada.jar)
      await ada.giveCode(nextCode(ada.app))
      expect(await ada.factors()).toMatchObject({ needsRecentSignIn: false })
      expect(await copy.session()).toBeNull()
    })

    it('is closed to a password alone once the account has a passkey, even halfway through', async () => {
      const ada = await signUp()
      const thief = newVisitor()
      await thief.signIn(ada)
      const app = await thief.beginApp(ada.password)
      const response = createPasskeyDevice(PASSKEY_ORIGIN).create((await thief.get('passkey/generate-register-options')).body)
      await ada.addPasskey()

      const closed = refusal(403, /with your second factor/)
      await expectRefusals(thief, CHANGES, ada, closed)
      expect(await thief.giveCode(nextCode(app))).toMatchObject(closed)
      expect(await thief.post('passkey/verify-registration', { response })).toMatchObject(closed)
      expect(await thief.session()).toMatchObject({ hasSecondFactor: false })
    })

    it('tells the owner by mail', async () => {
      const ada = await signUpWithApp()
      await ada.post('passkey/delete-passkey', { id: (await ada.addPasskey()).id })
      await (await waitingVisitor(ada)).giveRecoveryCode(ada.app.backupCodes[0])
      await ada.post('two-factor/generate-backup-codes', { password: ada.password })
      await ada.post('two-factor/disable', { password: ada.password })
      await expect.poll(() => site.mailsTo(ada.email).map(({ subject }) => subject).sort()).toEqual([
        'A passkey was added to your account',
        'A passkey was removed from your account',
        'A recovery code was used to sign in to your account',
        'An authenticator app was added to your account',
        'Verify your email address',
        'Your authenticator app was turned off',
        'Your recovery codes were replaced',
      ])
    })
  })

  it.each([
    ['a reset of the factors', ada => removeFactors(site.settingsFor(place), place, ada.id), { hasSecondFactor: false }],
    ['erasure', ada => eraseLocalAccount(site.settingsFor(place), place, ada.id), undefined],
    ['a reset that first proves the address', async (ada) => {
      await query('UPDATE {user} SET "emailVerified" = false WHERE id = $1', ada.id)
      await resetPassword(newVisitor(), ada, 'another password')
    }, null],
  ])('leaves no factor after %s', async (_name, remove, session) => {
    const ada = await signUpWithApp()
    const passkey = await ada.addPasskey()
    expect(await ada.session()).toMatchObject({ hasSecondFactor: true })
    await remove(ada)
    for (const table of ['{passkey}', '{two_factor}']) expect(await query(`SELECT id FROM ${table} WHERE "userId" = $1`, ada.id)).toEqual([])
    expect((await newVisitor().usePasskey(passkey)).status).toBe(401)
    if (session !== undefined) expect({ session: await ada.session() }).toMatchObject({ session })
  })
})

describe.each(['file', 'postgres'])('accounts that an earlier format left in %s', (place) => {
  beforeAll(makePasswordsReal)

  /** Gives a browser with the cookie of the fixture's session, on the day on which that was made. */
  async function reopen(format) {
    const fixture = FIXTURES.find(({ versions, hasPostgres }) => versions.identity === format && (hasPostgres || place === 'file'))
    const restored = place === 'file' ? restoreSqlite(fixture) : await restorePostgres(fixture, site.postgres)
    const settings = { ...restored, NUXT_APP_SECRET: APP_SECRET }
    vi.setSystemTime(new Date(fixture.madeAt).getTime() + 60 * 60_000)
    await site.open(place, settings)
    const [, token] = /INSERT INTO \S*session VALUES \('\w+', '[^']+', '(\w+)'/.exec(fixture.read(place === 'file' ? 'identity.sql' : 'postgres.sql'))
    const signature = await makeSignature(token, deriveAppSecret(settings, 'gatehouse:local'))
    return newVisitor([['gatehouse.session_token', encodeURIComponent(`${token}.${signature}`)]])
  }

  it('stay signed in from format 1, neither recently nor with a second factor, and can add factors', async () => {
    const zoe = await reopen(1)
    expect(await zoe.session()).toMatchObject({ user: { email: ACCOUNT.email }, hasSecondFactor: false })
    expect(await zoe.factors()).toMatchObject({ passkeys: [], authenticatorApp: null, needsRecentSignIn: true })

    await zoe.signIn(ACCOUNT)
    await zoe.post('send-verification-email')
    await zoe.get(`verify-email${new URL(site.mailsTo(ACCOUNT.email).at(-1).action.url).search}`)
    await zoe.addApp(ACCOUNT.password)
    expect((await newVisitor().usePasskey(await zoe.addPasskey())).body).toEqual({ ok: true })
    await waitingVisitor(ACCOUNT)
  })

  it('keep their factors from format 2', async () => {
    const zoe = await reopen(2)
    expect(await zoe.session()).toMatchObject({ hasSecondFactor: true })
    expect(await zoe.factors()).toMatchObject({ passkeys: [{ name: 'Phone', verifiesUser: true }] })
    expect((await (await waitingVisitor(ACCOUNT)).giveCode(nextCode(FACTORS))).status).toBe(200)
    expect((await (await waitingVisitor(ACCOUNT)).giveRecoveryCode(FACTORS.recoveryCode)).status).toBe(200)
  })
})
