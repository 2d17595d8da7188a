import { hash, randomBytes } from 'node:crypto'

/** A fast hash is enough: the tokens are random, so there is nothing to guess from. */
export function hashToken(token: string): string {
  return hash('sha256', token, 'hex')
}

/** Made here, never in the store: randomness inside Convex is seeded, and the store should see only the hash. */
export function createSecretToken(): { token: string, tokenHash: string } {
  const token = randomBytes(32).toString('base64url')
  return { token, tokenHash: hashToken(token) }
}
