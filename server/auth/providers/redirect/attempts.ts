import { randomBytes } from 'node:crypto'
import type { H3Event } from 'h3'
import type { Remedy } from '../../../../shared/access/decision'
import type { Cookies } from './cookies'
import type { Challenge } from './issuer'
import type { Seal } from './seal'

export interface Intent {
  returnPath: string
  isOnlineOnly?: boolean
  /** What the sign-in must give, and when that was asked. It is sealed here, since the browser can drop a parameter. */
  demand?: { need: Remedy, atMs: number }
}

/** A sign-in that has left for the issuer. */
export type Attempt = Challenge & Intent

export interface Attempts {
  begin: (event: H3Event, intent: Intent) => Promise<Attempt>
  /** Uses up the attempt that this browser began with `state`. Null if it began none. */
  take: (event: H3Event, state: string) => Promise<Attempt | null>
}

const LIFE_MS = 15 * 60_000
/** Abandoned attempts would otherwise grow the Cookie header until the server refuses it. */
const MAX_OPEN = 5
const COOKIE_NAME = /^attempt\.[\w-]{12}$/

const randomText = (): string => randomBytes(32).toString('base64url')
const cookieNameOf = (state: string): string => `attempt.${state.slice(0, 12)}`

/** Each attempt has a cookie of its own, so that two tabs can sign in at once. */
export function createAttempts(cookies: Cookies, seal: Seal<Attempt>): Attempts {
  return {
    async begin(event, intent) {
      // Browsers send the oldest cookie first.
      const open = cookies.names(event).filter(name => COOKIE_NAME.test(name))
      for (const name of open.slice(0, 1 - MAX_OPEN)) cookies.remove(event, name)

      const attempt = { ...intent, state: randomText(), nonce: randomText(), codeVerifier: randomText() }
      const endsAtMs = Date.now() + LIFE_MS
      cookies.set(event, cookieNameOf(attempt.state), await seal.close(attempt, endsAtMs), endsAtMs)
      return attempt
    },
    async take(event, state) {
      const sealed = cookies.get(event, cookieNameOf(state))
      const attempt = sealed ? await seal.open(sealed) : null
      if (attempt?.state !== state) return null
      cookies.remove(event, cookieNameOf(state))
      return attempt
    },
  }
}
