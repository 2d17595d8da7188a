import { LRUCache } from 'lru-cache'
import { err } from '../../../shared/errors'
import type { GatehouseError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'

export interface RateLimit {
  /** Counts an attempt, or throws `ERR_RATE_LIMITED` if the key has none left. */
  spend: (key: string) => void
  /** Takes back one attempt, for limits that count only failures. */
  refund: (key: string) => void
  forget: (key: string) => void
}

const MAX_KEYS = 50_000

/** A fixed window, kept in this process. `what` completes "Too many …". */
export function createRateLimit({ what, max, windowMs }: { what: string, max: number, windowMs: number }): RateLimit {
  const windows = new LRUCache<string, { count: number, endsAtMs: number }>({ max: MAX_KEYS })
  return {
    spend(key) {
      const nowMs = Date.now()
      let window = windows.get(key)
      if (!window || window.endsAtMs <= nowMs) windows.set(key, window = { count: 0, endsAtMs: nowMs + windowMs })
      if (window.count >= max) throw rateLimitedError(what, Math.ceil((window.endsAtMs - nowMs) / 1000))
      window.count++
    },
    refund(key) {
      const window = windows.get(key)
      if (window?.count) window.count--
    },
    forget: key => void windows.delete(key),
  }
}

export function rateLimitedError(what: string, retryAfterSeconds: number): GatehouseError {
  const message = retryAfterSeconds > 90
    ? inEnglish('error.waitMinutes', { limit: what, minutes: Math.ceil(retryAfterSeconds / 60) })
    : inEnglish('error.waitSeconds', { limit: what, seconds: retryAfterSeconds })
  return err('ERR_RATE_LIMITED', message, { tags: { retryAfterSeconds } })
}
