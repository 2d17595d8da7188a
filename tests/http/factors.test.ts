// What only several processes, or the whole app, can show of the factors. The rules are in tests/unit/local-factors.test.ts.
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { appCodeFor, wrongAppCodes } from '../stand-ins/authenticators'
import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { createFactorVisitor } from '../support/factor-visitor'
import { newAccount } from '../support/local-account'
import { startPostgres } from '../support/postgres'
import { startServer } from '../support/server'

describe.each(['SQLite', 'Postgres'])('two instances on %s', (store) => {
  let smtp, postgres, instances
  beforeAll(async () => {
    ;[smtp, postgres] = await Promise.all([startSmtpServer(), store === 'Postgres' ? startPostgres() : undefined])
    const first = await startServer({ env: { ...smtp.env, ...postgres?.env, NUXT_AUTH_TRUSTED_PROXIES: '127.0.0.1' } })
    const { PORT: _port, ...env } = first.env
    instances = [first, await startServer({ env, directory: first.directory })]
  })
  afterAll(async () => {
    for (const instance of instances.toReversed()) await instance.stop()
    await Promise.all([smtp.close(), postgres?.close()])
  })

  async function signUpWithApp() {
    const [account, visitor] = [newAccount(), createFactorVisitor(instances[0])]
    await visitor.post('sign-up/email', account)
    await expect.poll(() => smtp.mailsTo(account.email)).toHaveLength(1)
    await visitor.get(`verify-email${new URL(linkIn(smtp.mailsTo(account.email)[0])).search}`)
    return { ...visitor, ...account, app: await visitor.addApp(account.password) }
  }

  function beginAtEach(person) {
    return Promise.all(instances.map(async (instance) => {
      const visitor = createFactorVisitor(instance)
      await visitor.signIn(person)
      return visitor
    }))
  }

  const statusesOf = async requests => (await Promise.all(requests)).map(({ status }) => status).sort()

  it('both take sign-ups at the same moment', async () => {
    const signUps = [...instances, ...instances].map(instance => createFactorVisitor(instance).post('sign-up/email', newAccount()))
    expect(await statusesOf(signUps)).toEqual([200, 200, 200, 200])
  })

  it('take a code once between them, and count guesses together', async () => {
    const ada = await signUpWithApp()
    const code = appCodeFor(ada.app.key, Date.now() + 30_000)
    expect(await statusesOf((await beginAtEach(ada)).map(visitor => visitor.giveCode(code)))).toEqual([200, 400])
    expect(await statusesOf((await beginAtEach(ada)).map(visitor => visitor.giveRecoveryCode(ada.app.backupCodes[0])))).toEqual([200, 400])

    // The code that came second has used one of the ten.
    const [visitors, guesses, statuses] = [await beginAtEach(ada), wrongAppCodes(ada.app.key, 10), []]
    while (guesses.length > 0) statuses.push(...await statusesOf(visitors.map(visitor => visitor.giveCode(guesses.pop()))))
    expect(statuses).toEqual([...Array(9).fill(400), 429])
  })

  it('both hear that a session has lost its second factor, and neither logs, mails nor exports a secret', async () => {
    const ada = await signUpWithApp()
    const [, elsewhere] = await beginAtEach(ada)
    await elsewhere.giveRecoveryCode(ada.app.backupCodes[0])
    const passkey = await ada.addPasskey()
    const { body, text: exported } = await ada.get('/api/account/export')
    expect(body.signIn).toMatchObject({ passkeys: [{ id: passkey.id }], authenticatorApp: { recoveryCodesLeft: 9 } })
    for (const _warm of [1, 2]) expect(await elsewhere.session()).toMatchObject({ hasSecondFactor: true })

    await ada.post('two-factor/disable', { password: ada.password })
    await expect.poll(async () => (await elsewhere.session()).hasSecondFactor).toBeFalsy()
    expect(await ada.session()).toMatchObject({ hasSecondFactor: true })

    const written = [exported, ...instances.map(({ log }) => log()), ...smtp.mails.map(({ text }) => text)].join('\n')
    expect([ada.app.key, ...ada.app.backupCodes].filter(secret => written.includes(secret))).toEqual([])
  })
})
