import { createHmac, generateKeyPairSync, hash, randomBytes, sign } from 'node:crypto'
import { sendJson, startLoopbackServer } from '../tests/support/loopback'
import { stopLater } from './servers'

export const USERS = 1000

export const emailOf = number => `user${number}@example.test`

/** Spread like a random id, but known from the person's number. */
export const idOf = (kind, number) => hash('sha256', `${kind}${number}`, 'hex').slice(0, 36)

/** A JWKS on loopback, with a synchronous signer: a million tokens take too long otherwise. */
export async function startFastIssuer(alg) {
  const { privateKey, publicKey } = alg === 'RS256'
    ? generateKeyPairSync('rsa', { modulusLength: 2048 })
    : generateKeyPairSync('ec', { namedCurve: 'P-256' })
  const keys = [{ ...publicKey.export({ format: 'jwk' }), kid: 'bench', alg }]
  const http = await startLoopbackServer((_request, response) => sendJson(response, { keys }))
  stopLater(http.close)
  const encode = part => Buffer.from(JSON.stringify(part)).toString('base64url')

  return {
    env: { NUXT_AUTH_PROVIDER: 'jwt', NUXT_AUTH_JWT_ISSUER: http.url, NUXT_AUTH_JWT_JWKS_URL: http.url, NUXT_AUTH_JWT_AUDIENCE: 'bench' },
    /** Never the same twice. */
    headerFor(number) {
      const iat = Math.floor(Date.now() / 1000)
      const person = { sub: idOf('sub', number), email: emailOf(number), email_verified: true }
      const claims = { iss: http.url, aud: 'bench', ...person, iat, exp: iat + 7200, jti: randomBytes(8).toString('hex') }
      const content = `${encode({ alg, kid: 'bench' })}.${encode(claims)}`
      const signature = sign('sha256', Buffer.from(content), { key: privateKey, dsaEncoding: 'ieee-p1363' })
      return ['authorization', `Bearer ${content}.${signature.toString('base64url')}`]
    },
  }
}

/** Writes a signed-in user into Better Auth's tables, since signing up would spend minutes on password hashes. Gives the cookie. */
export function seedBetterAuthUser(database, { secret, cookiePrefix }, number) {
  const [now, id, token] = [new Date().toISOString(), idOf('sub', number), randomBytes(16).toString('hex')]
  database.prepare('INSERT INTO user (id, name, email, emailVerified, createdAt, updatedAt) VALUES (?, \'\', ?, 1, ?, ?)')
    .run(id, emailOf(number), now, now)
  database.prepare('INSERT INTO session (id, userId, token, expiresAt, createdAt, updatedAt) VALUES (?, ?, ?, ?, ?, ?)')
    .run(idOf('session', number), id, token, new Date(Date.now() + 7 * 86_400_000).toISOString(), now, now)
  const signed = `${token}.${createHmac('sha256', secret).update(token).digest('base64')}`
  return ['cookie', `${cookiePrefix}.session_token=${encodeURIComponent(signed)}`]
}
