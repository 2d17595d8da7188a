import { randomInt } from 'node:crypto'
import { appCodeFor, createPasskeyDevice } from '../stand-ins/authenticators'
import { callerOf } from './api'
import { rememberSecrets } from './leaks'

/** A browser without pages, at an address of its own, that knows `local`'s routes. `site.url` is on 127.0.0.1. */
export function createFactorVisitor(site, jar = new Map()) {
  const address = `10.${randomInt(256)}.${randomInt(256)}.${randomInt(256)}`

  async function send(method, path, body, headers) {
    const cookie = [...jar].map(pair => pair.join('=')).join('; ')
    const url = path.includes('://') ? '' : site.url + (path.startsWith('/') ? '' : '/api/auth/local/')
    const response = await callerOf({ url }, { cookie, 'x-forwarded-for': address }).send(method, path, body, headers)
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line)
      if (value) jar.set(name, value)
      else jar.delete(name)
    }
    return response
  }

  const get = path => send('GET', path)
  const post = (path, body = {}, headers) => send('POST', path, body, headers)

  async function succeed(request) {
    const { status, text, body } = await request
    if (status !== 200) throw new Error(`${status}: ${text}`)
    return body
  }

  async function addPasskey(options) {
    const device = createPasskeyDevice(new URL(site.url).origin.replace('127.0.0.1', 'localhost'))
    const response = device.create(await succeed(get('passkey/generate-register-options')), options)
    return { ...device, ...await succeed(post('passkey/verify-registration', { response })) }
  }

  async function beginApp(password) {
    const { totpURI, backupCodes } = await succeed(post('two-factor/enable', { password }))
    const key = new URL(totpURI).searchParams.get('secret')
    rememberSecrets(key)
    return { key, totpURI, backupCodes }
  }

  return {
    jar,
    send,
    get,
    post,
    addPasskey,
    beginApp,
    /** It uses up the present code. */
    async addApp(password) {
      const app = await beginApp(password)
      await succeed(post('two-factor/verify-totp', { code: appCodeFor(app.key) }))
      return app
    },
    signIn: ({ email, password }) => post('sign-in/email', { email, password }),
    async usePasskey(device, options) {
      return post('passkey/verify-authentication', { response: device.get(await succeed(get('passkey/generate-authenticate-options')), options) })
    },
    giveCode: code => post('two-factor/verify-totp', { code }),
    giveRecoveryCode: code => post('two-factor/verify-backup-code', { code }),
    session: async () => (await succeed(get('/api/auth/session'))).session,
    factors: () => succeed(get('factors')),
  }
}
