import { decodeJwt } from 'jose'
import { LRUCache } from 'lru-cache'
import { z } from 'zod'
import type { BrokeredToken } from '../../../../shared/tokens'
import { dateFromSeconds } from '../claims'
import type { AuthProvider } from '../provider'
import type { BackendApi } from './backend-api'

const MAX_TOKENS = 10_000
/** More than the 10 seconds before the end at which Convex's client asks for a new one. */
const RENEW_BEFORE_END_MS = 15_000

const tokenSchema = z.object({ jwt: z.string() })
  .transform(({ jwt }): BrokeredToken => ({ token: jwt, expiresAt: dateFromSeconds(decodeJwt(jwt).exp ?? 0).toISOString() }))

/** The call behind Clerk's `getToken({ template })`, which Clerk itself does not cache. */
export function createTemplateTokens(api: BackendApi): NonNullable<AuthProvider['getToken']> {
  const tokens = new LRUCache<string, { token: Promise<BrokeredToken | null>, untilMs: number }>({ max: MAX_TOKENS })

  return ({ sessionId = '' }, template) => {
    const path = `/sessions/${encodeURIComponent(sessionId)}/tokens/${encodeURIComponent(template)}`
    const known = tokens.get(path)
    if (known && known.untilMs > Date.now()) return known.token

    const entry = { token: api.post(path, tokenSchema), untilMs: Infinity }
    tokens.set(path, entry)
    entry.token
      .then(token => token ? Date.parse(token.expiresAt) - RENEW_BEFORE_END_MS : 0, () => 0)
      .then(untilMs => entry.untilMs = untilMs)
    return entry.token
  }
}
