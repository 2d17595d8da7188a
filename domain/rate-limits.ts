import type { AttemptLimit } from '../shared/coordination'
import { findFirst } from './port'
import type { Reader, Writer } from './port'
import { rateLimits } from './tables'

export async function findAttemptWait(
  db: Reader,
  { limits, nowMs }: { limits: AttemptLimit[], nowMs: number },
): Promise<{ waitMs: number }> {
  let waitMs = 0
  for (const { keyHash, max } of limits) {
    const window = await findFirst(db, rateLimits.index.by_key, keyHash)
    if (window && window.attempts >= max) waitMs = Math.max(waitMs, window.expires_at - nowMs)
  }
  return { waitMs }
}

export async function spendAttempt(db: Writer, limits: AttemptLimit[]): Promise<{ waitMs: number }> {
  const { waitMs } = await findAttemptWait(db, { limits, nowMs: db.nowMs })
  if (waitMs > 0) return { waitMs }

  for (const { keyHash, windowMs } of limits) {
    const window = await findFirst(db, rateLimits.index.by_key, keyHash)
    const opened = { attempts: 1, expires_at: db.nowMs + windowMs }
    if (!window) await db.insert(rateLimits, { key_hash: keyHash, ...opened })
    else await db.patch(rateLimits, window.id, window.expires_at <= db.nowMs ? opened : { attempts: window.attempts + 1 })
  }
  return { waitMs: 0 }
}

export async function refundAttempts(db: Writer, { keyHashes, count }: { keyHashes: string[], count: number }): Promise<null> {
  for (const keyHash of keyHashes) {
    const window = await findFirst(db, rateLimits.index.by_key, keyHash)
    if (!window) continue
    if (window.attempts > count) await db.patch(rateLimits, window.id, { attempts: window.attempts - count })
    else await db.delete(rateLimits, window.id)
  }
  return null
}
