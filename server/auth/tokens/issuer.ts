import { randomUUID } from 'node:crypto'
import { CompactSign } from 'jose'
import type { CryptoKey, JSONWebKeySet, JWTPayload } from 'jose'
import { BROKERED_TOKEN_USE } from '../../../shared/tokens'
import type { BrokeredToken, SigningKey, SigningKeyStore } from '../../../shared/tokens'
import type { RawSettings } from '../settings/raw'
import { ALGORITHM, createSigningKey, unsealPrivateKey } from './key-material'
import { findPublishedKeys, findSigningKey, KEY_LIST_CACHE_MS, TOKEN_LIFE_SECONDS } from './key-schedule'

export interface Issuer {
  publishedKeys: () => Promise<JSONWebKeySet>
  sign: (claims: JWTPayload & { sub: string, aud: string }, notAfterMs?: number) => Promise<BrokeredToken>
}

/** The keys are in the store, so every instance signs and publishes the same ones. */
export function createIssuer(store: SigningKeyStore, settings: RawSettings, issuerUrl: string): Issuer {
  let cached: { keys: Promise<SigningKey[]>, untilMs: number } | undefined
  // Unsealing costs more than signing. By the listed object, so a key is held no longer than its list.
  const unsealed = new WeakMap<SigningKey, CryptoKey>()

  async function readKeys(): Promise<SigningKey[]> {
    const keys = await store.listSigningKeys()
    // Made before the first JWKS is served, too: a verifier would cache an empty one for an hour.
    return keys.length > 0 ? keys : store.addSigningKey({ key: await createSigningKey(settings, Date.now()), afterKid: null, dropKids: [] })
  }

  function currentKeys(): Promise<SigningKey[]> {
    if (!cached || cached.untilMs <= Date.now()) cached = { keys: readKeys(), untilMs: Date.now() + KEY_LIST_CACHE_MS }
    return cached.keys
  }

  return {
    publishedKeys: async () => ({ keys: findPublishedKeys(await currentKeys(), Date.now()).map(key => JSON.parse(key.publicJwk)) }),
    async sign(claims, notAfterMs = Infinity) {
      const key = findSigningKey(await currentKeys(), Date.now())!
      if (!unsealed.has(key)) unsealed.set(key, await unsealPrivateKey(settings, key))
      const iat = Math.floor(Date.now() / 1000)
      const exp = Math.min(iat + TOKEN_LIFE_SECONDS, Math.floor(notAfterMs / 1000))
      // `jti` makes each token differ: Convex signs a client out whose refresh gives the same one.
      const payload = { ...claims, iss: issuerUrl, iat, exp, jti: randomUUID(), token_use: BROKERED_TOKEN_USE }
      // Not `SignJWT`, whose deep copy of the claims takes 6% of the route's time.
      const token = await new CompactSign(Buffer.from(JSON.stringify(payload)))
        .setProtectedHeader({ alg: ALGORITHM, kid: key.kid, typ: 'JWT' })
        .sign(unsealed.get(key)!)
      return { token, expiresAt: new Date(exp * 1000).toISOString() }
    },
  }
}
