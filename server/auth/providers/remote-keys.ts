import { createRemoteJWKSet, customFetch, errors } from 'jose'
import type { JWTVerifyGetKey } from 'jose'
import { authError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'

const TIMEOUT_MS = 3000
/** An unknown `kid` may mean a rotation, but anyone can send one: the keys are fetched at most this often. */
const REFETCH_COOLDOWN_MS = 5000
const RETRY_AFTER_FAILURE_MS = 500

/** Finds a token's key in a JWKS. An outage throws `ERR_AUTH`; a token that matches no key throws one of jose's errors. */
export function createRemoteKeys(url: string | URL, options: { headers?: Record<string, string> } = {}): JWTVerifyGetKey {
  let latest: { answer: Promise<{ status: number, text: string }>, startedAtMs: number } | undefined

  const findKey = createRemoteJWKSet(new URL(url), {
    timeoutDuration: TIMEOUT_MS,
    cooldownDuration: REFETCH_COOLDOWN_MS,
    headers: options.headers,
    async [customFetch](input, init) {
      // jose's cooldown starts only after a success, so a server that fails or answers nonsense needs one of ours.
      // The last answer is given again, not refused: on Workers, jose lets parallel requests each ask.
      if (!latest || Date.now() - latest.startedAtMs >= RETRY_AFTER_FAILURE_MS) {
        const answer = fetch(input, init).then(async response => ({ status: response.status, text: await response.text() }))
        latest = { answer, startedAtMs: Date.now() }
      }
      const { status, text } = await latest.answer
      return new Response(text, { status })
    },
  })

  return async (header, token) => {
    try {
      return await findKey(header, token)
    }
    catch (cause) {
      if (isFaultOfToken(cause)) throw cause
      throw authError('provider', inEnglish('outage.providerKeys'), cause)
    }
  }
}

function isFaultOfToken(error: unknown): boolean {
  return error instanceof errors.JWKSNoMatchingKey
    || error instanceof errors.JWKSMultipleMatchingKeys
    || error instanceof errors.JOSENotSupported
}
