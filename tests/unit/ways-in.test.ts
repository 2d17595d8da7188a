// Every way in, against every set of factors.
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { registerSocialProvider } from '../../server/auth/providers/local/social-providers'
import { startSocialIssuer } from '../stand-ins/social/issuer'
import { nextCode, startLocalInProcess } from '../support/local-in-process'
import { createSocialVisitor } from '../support/social-site'

const site = await startLocalInProcess()
const issuer = await startSocialIssuer([site.url])
afterAll(() => issuer.close())
// Every provider shares one callback. This one can be pointed at loopback by an option.
registerSocialProvider({ id: 'gitlab', options: { issuer: issuer.url, clientId: 'gitlab', clientSecret: issuer.env.PROBE_GITLAB_SECRET } })

const NEW_PASSWORD = 'another long password'
const OUT = 'signed out'
const ONE = 'one factor'
const TWO = 'two factors'
/** Signed out until a code is given, and then with two factors. */
const CODE = 'asked for a code'
/** The account has nothing to try this way with. */
const NONE = undefined

const FACTORS = ['nothing', 'unconfirmed app', 'app', 'passkey', 'key without PIN', 'app, passkey', 'app, key without PIN']

/* eslint-disable @stylistic/no-multi-spaces */
const TABLE = [
  ['a password',                             ONE,  ONE,  CODE, ONE,  ONE,  CODE, CODE],
  ['a reset link',                           OUT,  OUT,  OUT,  OUT,  OUT,  OUT,  OUT],
  ['a reset link, then the new password',    ONE,  ONE,  CODE, ONE,  ONE,  CODE, CODE],
  ['a verification link',                    OUT,  OUT,  OUT,  OUT,  OUT,  OUT,  OUT],
  ['a password, then a verification link',   ONE,  ONE,  CODE, ONE,  ONE,  CODE, CODE],
  ['a password, then changing it',           ONE,  ONE,  CODE, ONE,  ONE,  CODE, CODE],
  ['a passkey with user verification',       NONE, NONE, NONE, TWO,  ONE,  TWO,  CODE],
  ['a passkey without user verification',    NONE, NONE, NONE, ONE,  ONE,  CODE, CODE],
  ['a password, then a verified passkey',    NONE, NONE, NONE, TWO,  ONE,  TWO,  CODE],
  ['a code alone',                           NONE, OUT,  OUT,  NONE, NONE, OUT,  OUT],
  ['a recovery code alone',                  NONE, OUT,  OUT,  NONE, NONE, OUT,  OUT],
  ['a password, then a recovery code',       NONE, ONE,  TWO,  NONE, NONE, TWO,  TWO],
  ['a password, then another\'s code',       ONE,  ONE,  CODE, ONE,  ONE,  CODE, CODE],
  ['a provider',                             ONE,  ONE,  CODE, ONE,  ONE,  CODE, CODE],
  ['a provider, with no password',           ONE,  ONE,  CODE, ONE,  ONE,  CODE, CODE],
  ['a provider, then again',                 ONE,  ONE,  CODE, ONE,  ONE,  CODE, CODE],
  ['a provider, then a recovery code',       NONE, ONE,  TWO,  NONE, NONE, TWO,  TWO],
  ['a reset link, then a provider',          ONE,  ONE,  CODE, ONE,  ONE,  CODE, CODE],
  ['an unconnected provider, same address',  OUT,  OUT,  OUT,  OUT,  OUT,  OUT,  OUT],
]
/* eslint-enable @stylistic/no-multi-spaces */

const afterPassword = next => async (visitor, person) => {
  await visitor.signIn(person)
  await next(visitor, person)
}
const openVerificationLink = (visitor, { verificationToken }) => visitor.get(`verify-email?token=${verificationToken}`)
const usePasskey = verifiesUser => (visitor, { passkey }) => visitor.usePasskey(passkey, { verifiesUser })
const giveRecoveryCode = (visitor, { app }) => visitor.giveRecoveryCode(app.backupCodes[0])

const atIssuer = ({ jar }) => createSocialVisitor({ url: site.url, issuer }, jar)
const useProvider = (visitor, { identity }) => atIssuer(visitor).signIn('gitlab', identity)
const afterProvider = next => async (visitor, person) => {
  await useProvider(visitor, person)
  await next(visitor, person)
}

const WAYS = {
  'a password': (visitor, person) => visitor.signIn(person),
  'a reset link': (visitor, person) => site.resetPassword(visitor, person, NEW_PASSWORD),
  'a reset link, then the new password': async (visitor, person) => {
    await site.resetPassword(visitor, person, NEW_PASSWORD)
    await visitor.signIn({ ...person, password: NEW_PASSWORD })
  },
  'a verification link': openVerificationLink,
  'a password, then a verification link': afterPassword(openVerificationLink),
  'a password, then changing it': afterPassword((visitor, { password }) => {
    return visitor.post('change-password', { currentPassword: password, newPassword: NEW_PASSWORD })
  }),
  'a passkey with user verification': usePasskey(true),
  'a passkey without user verification': usePasskey(false),
  'a password, then a verified passkey': afterPassword(usePasskey(true)),
  'a code alone': (visitor, { app }) => visitor.giveCode(nextCode(app)),
  'a recovery code alone': giveRecoveryCode,
  'a password, then a recovery code': afterPassword(giveRecoveryCode),
  'a password, then another\'s code': afterPassword(async (visitor) => {
    const { app } = await signUpWith('app')
    await visitor.giveCode(nextCode(app))
    await visitor.giveRecoveryCode(app.backupCodes[0])
  }),
  'a provider': useProvider,
  'a provider, with no password': useProvider,
  'a provider, then again': afterProvider(useProvider),
  'a provider, then a recovery code': afterProvider(giveRecoveryCode),
  'a reset link, then a provider': async (visitor, person) => {
    await site.resetPassword(visitor, person, NEW_PASSWORD)
    await useProvider(visitor, person)
  },
  'an unconnected provider, same address': async (visitor, { email }) => {
    const page = await useProvider(visitor, { identity: issuer.addPerson({ email }) })
    expect(page.searchParams.get('error')).toBe('addressTaken')
  },
}

async function signUpFor(way) {
  const identity = issuer.addPerson()
  if (way.endsWith('no password')) {
    const visitor = site.newVisitor()
    await useProvider(visitor, { identity })
    return { ...visitor, identity, id: (await visitor.session()).user.id }
  }
  const person = await site.signUp()
  if (way.includes('a provider')) await atIssuer(person).connect('gitlab', identity)
  return { ...person, identity }
}

async function signUpWith(factors, way = 'a password') {
  const person = await signUpFor(way)
  if (factors === 'unconfirmed app') person.app = await person.beginApp(person.password)
  if (factors.startsWith('app')) person.app = await person.addApp(person.password)
  if (factors.includes('key')) person.passkey = await person.addPasskey({ verifiesUser: factors.endsWith('passkey') })
  return person
}

async function outcomeFor(visitor, person) {
  const session = await visitor.session()
  if (session) return session.user.id === person.id && (session.hasSecondFactor ? TWO : ONE)
  if (!person.app || (await visitor.giveCode(nextCode(person.app))).status !== 200) return OUT
  return await outcomeFor(visitor, person) === TWO && CODE
}

describe.each(['file', 'postgres'])('with the accounts in %s', (place) => {
  beforeAll(() => site.open(place))

  it.each(TABLE)('%s skips no factor', async (way, ...expected) => {
    const outcomes = {}
    for (const factors of FACTORS.filter((_, at) => expected[at] !== NONE)) {
      const [person, visitor] = [await signUpWith(factors, way), site.newVisitor()]
      await WAYS[way](visitor, person)
      outcomes[factors] = await outcomeFor(visitor, person)
    }
    expect(outcomes).toEqual(Object.fromEntries(FACTORS.map((factors, at) => [factors, expected[at]])))
  })
})
