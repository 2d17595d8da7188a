import { hash } from 'node:crypto'
import { EncryptJWT, jwtDecrypt } from 'jose'
import type { RawSettings } from '../../settings/raw'
import { deriveAppSecret } from '../../settings/secret'

export interface Seal<Content> {
  close: (content: Content, endsAtMs: number) => Promise<string>
  /** Null for text that was altered, has ended, or was sealed for another purpose. */
  open: (sealed: string) => Promise<Content | null>
}

/** Authenticated encryption, under a key that serves `purpose` alone. */
export function createSeal<Content>(settings: RawSettings, purpose: string): Seal<Content> {
  const key = Buffer.from(deriveAppSecret(settings, `gatehouse:seal:${hash('sha256', purpose)}`), 'hex')
  return {
    close: (content, endsAtMs) => new EncryptJWT({ content })
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .setExpirationTime(new Date(endsAtMs))
      .encrypt(key),
    open(sealed) {
      const algorithms = { keyManagementAlgorithms: ['dir'], contentEncryptionAlgorithms: ['A256GCM'] }
      return jwtDecrypt<{ content: Content }>(sealed, key, algorithms).then(({ payload }) => payload.content, () => null)
    },
  }
}
