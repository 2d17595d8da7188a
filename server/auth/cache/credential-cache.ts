import { hash } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import { recordCacheLookup } from '../upkeep/metrics'

/** A credential with a long life is verified again this often, so that a withdrawn signing key takes effect. */
const MAX_AGE_MS = 5 * 60_000
const MAX_ENTRIES = 5000
/** What is kept of a token grows with its length. */
const MAX_TOTAL_LENGTH = 8 * 1024 * 1024

export interface CredentialCache<Verified> {
  /** What `verify` said of this exact credential before, if that still holds. Parallel callers share one `verify`. */
  get: (credential: string, verify: () => Promise<Verified>) => Verified | Promise<Verified>
  forget: (credential: string) => void
}

/** `endOf` gives the time at which a verified credential expires, or undefined for a result that must not be kept. */
export function createCredentialCache<Verified>(endOf: (verified: Verified) => Date | undefined): CredentialCache<Verified> {
  // By digest, so that the keys are small and timing tells nothing about a credential.
  const digestOf = (credential: string): string => hash('sha256', credential, 'base64')
  const entries = new LRUCache<string, { verified: Verified, untilMs: number }>({ max: MAX_ENTRIES, maxSize: MAX_TOTAL_LENGTH })
  const running = new Map<string, Promise<Verified>>()

  function keep(digest: string, verified: Verified, size: number): Verified {
    const end = endOf(verified)
    if (!end) return verified
    const untilMs = Math.min(end.getTime(), Date.now() + MAX_AGE_MS)
    entries.set(digest, { verified, untilMs }, { size })
    return verified
  }

  return {
    get(credential, verify) {
      const digest = digestOf(credential)
      const entry = entries.peek(digest)
      const isHit = entry !== undefined && Date.now() < entry.untilMs
      recordCacheLookup('credentials', isHit ? 'hit' : 'miss')
      if (isHit) return entry.verified

      const underWay = running.get(digest)
      if (underWay) return underWay

      const answer = verify()
        .then(verified => keep(digest, verified, credential.length + 1))
        .finally(() => running.delete(digest))
      running.set(digest, answer)
      return answer
    },
    forget: credential => void entries.delete(digestOf(credential)),
  }
}
