import { createHmac } from 'node:crypto'
import type { AttemptLimit } from '../../../shared/coordination'
import { reportError } from '../../../shared/report'
import { useSettings } from '../settings/runtime'
import { deriveAppSecret } from '../settings/secret'
import { rethrowAsOutage } from '../stores/backend'
import { useWorkspaceStore } from '../stores/selected'
import { createRateLimit, rateLimitedError } from './rate-limit'

/** Whose attempts are counted: a key for each of the limit's windows. */
type Keys<Name extends string> = Record<Name, string>

export interface SharedLimit<Name extends string> {
  /** Counts an attempt. Throws `ERR_RATE_LIMITED` if a window is full, and `ERR_AUTH` if the store cannot count it. */
  spend: (keys: Keys<Name>) => Promise<void>
  /** Takes back one attempt, for limits that count only failures. Never rejects: the attempt itself has succeeded. */
  refund: (keys: Keys<Name>) => Promise<void>
  /** As `refund`, for all attempts. */
  forget: (keys: Keys<Name>) => Promise<void>
}

let hashingKey: string | undefined

/** Keyed, since addresses are few enough to try. Only `local` counts by address, and it always has the secret. */
function hashKey(parts: string[]): string {
  hashingKey ??= useSettings().NUXT_APP_SECRET ? deriveAppSecret(useSettings(), 'gatehouse:rate-limit') : 'no secret'
  return createHmac('sha256', hashingKey).update(JSON.stringify(parts)).digest('base64url')
}

/**
 * Fixed windows that all instances count in the store, or each process by itself if the store cannot.
 * `what` completes "Too many …". A window's name keeps its counts apart from those of every other limit.
 */
export function createSharedLimit<Name extends string>(
  what: string,
  windows: Record<Name, { max: number, windowMs: number }>,
): SharedLimit<Name> {
  const counters = (Object.keys(windows) as Name[]).map(name => ({ name, inProcess: createRateLimit({ what, ...windows[name] }) }))
  const lastInLine = new Map<string, Promise<void>>()

  function limitsOf(keys: Keys<Name>): AttemptLimit[] {
    return counters.map(({ name }) => ({ keyHash: hashKey([name, keys[name]]), ...windows[name] }))
  }

  async function count(keys: Keys<Name>): Promise<void> {
    const store = await useWorkspaceStore()
    if (!store.findAttemptWait || !store.spendAttempt) return counters.forEach(({ name, inProcess }) => inProcess.spend(keys[name]))

    const limits = limitsOf(keys)
    // A caller who is over the limit costs a read, and takes no lock from other writers.
    const found = await store.findAttemptWait({ limits, nowMs: Date.now() })
    const { waitMs } = found.waitMs > 0 ? found : await store.spendAttempt(limits)
    if (waitMs > 0) throw rateLimitedError(what, Math.ceil(waitMs / 1000))
  }

  async function takeBack(keys: Keys<Name>, method: 'refund' | 'forget'): Promise<void> {
    const store = await useWorkspaceStore()
    if (!store.refundAttempts) return counters.forEach(({ name, inProcess }) => inProcess[method](keys[name]))
    const keyHashes = limitsOf(keys).map(({ keyHash }) => keyHash)
    await store.refundAttempts({ keyHashes, count: method === 'refund' ? 1 : Number.MAX_SAFE_INTEGER })
  }

  return {
    spend(keys) {
      // One caller's parallel attempts take turns, or all would pass the read and crowd one row. A refusal ends the whole line.
      const line = JSON.stringify(keys)
      const turn: Promise<void> = (lastInLine.get(line) ?? Promise.resolve())
        .then(() => count(keys).catch(rethrowAsOutage))
        .finally(() => lastInLine.get(line) === turn && lastInLine.delete(line))
      lastInLine.set(line, turn)
      return turn
    },
    refund: keys => takeBack(keys, 'refund').catch(reportError),
    forget: keys => takeBack(keys, 'forget').catch(reportError),
  }
}
