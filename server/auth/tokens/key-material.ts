import { calculateJwkThumbprint, compactDecrypt, CompactEncrypt, exportJWK, generateKeyPair, importJWK } from 'jose'
import type { CryptoKey } from 'jose'
import { authError } from '../../../shared/errors'
import type { SigningKey } from '../../../shared/tokens'
import type { RawSettings } from '../settings/raw'
import { deriveAppSecret } from '../settings/secret'

export const ALGORITHM = 'ES256'

function sealingKey(settings: RawSettings): Uint8Array {
  return Buffer.from(deriveAppSecret(settings, 'gatehouse:signing-keys'), 'hex')
}

export async function createSigningKey(settings: RawSettings, signsFromMs: number): Promise<SigningKey> {
  const { privateKey, publicKey } = await generateKeyPair(ALGORITHM, { extractable: true })
  const publicJwk = await exportJWK(publicKey)
  const kid = await calculateJwkThumbprint(publicJwk)
  const sealedPrivateJwk = await new CompactEncrypt(Buffer.from(JSON.stringify(await exportJWK(privateKey))))
    .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
    .encrypt(sealingKey(settings))
  return { kid, publicJwk: JSON.stringify({ ...publicJwk, kid, alg: ALGORITHM, use: 'sig' }), sealedPrivateJwk, signsFromMs }
}

export async function unsealPrivateKey(settings: RawSettings, key: SigningKey): Promise<CryptoKey> {
  const { plaintext } = await compactDecrypt(key.sealedPrivateJwk, sealingKey(settings), { keyManagementAlgorithms: ['dir'] }).catch(() => {
    const remedy = 'Set that one, or run `gatehouse keys rotate --now`.'
    throw authError('broker', `The signing key was sealed with another NUXT_APP_SECRET. ${remedy}`)
  })
  return await importJWK(JSON.parse(Buffer.from(plaintext).toString()), ALGORITHM) as CryptoKey
}
