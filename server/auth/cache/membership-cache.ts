import { LRUCache } from 'lru-cache'
import { recordCacheLookup } from '../upkeep/metrics'
import { currentTick, isUnchangedSince } from './change-clock'
import type { ChangeFeed } from './change-clock'

/** The bound on a stale answer if a feed stalls without a sign. */
export const MAX_AGE_MS = 30_000
const MAX_ENTRIES = 10_000

/** The wall clock can be set back, and the steady one stops while a machine sleeps. Either may end an entry. */
type Instant = readonly [wallMs: number, steadyMs: number]

const isRecent = ([wallMs, steadyMs]: Instant): boolean => Date.now() - wallMs < MAX_AGE_MS && performance.now() - steadyMs < MAX_AGE_MS

interface Entry<Value> {
  value: Value
  subjects: readonly string[]
  /** Both are of the load's start: a change made while it ran may be missing from its answer. */
  tick: number
  startedAt: Instant
}

export type MembershipCache<Value> = (key: string, load: () => Promise<Value>) => Promise<Value>

/**
 * Caches what the store says of a member, for as long as nothing says otherwise. `subjectsOf` names the user and
 * workspace that a value depends on, or gives null for a refusal, which is never cached. `size` bounds values that differ in size.
 */
export function createMembershipCache<Value>(
  name: string,
  feed: ChangeFeed,
  subjectsOf: (value: Value) => readonly string[] | null,
  size?: { max: number, of: (value: Value) => number },
): MembershipCache<Value> {
  const entries = new LRUCache<string, Entry<Value>>({
    max: MAX_ENTRIES,
    maxSize: size?.max,
    sizeCalculation: size && (({ value }) => size.of(value)),
  })
  const loads = new Map<string, { answer: Promise<Value>, tick: number }>()

  function startLoad(key: string, load: () => Promise<Value>): Promise<Value> {
    const tick = currentTick()
    const startedAt: Instant = [Date.now(), performance.now()]
    const answer = load().then((value) => {
      const subjects = subjectsOf(value)
      if (subjects && isUnchangedSince(tick, subjects)) entries.set(key, { value, subjects, tick, startedAt })
      return value
    }).finally(() => {
      if (loads.get(key)?.answer === answer) loads.delete(key)
    })
    loads.set(key, { answer, tick })
    return answer
  }

  return async (key, load) => {
    if (!await feed.isCurrent()) {
      recordCacheLookup(name, 'bypass')
      return load()
    }

    // No entry lives long enough for its recency to be worth keeping.
    const entry = entries.peek(key)
    const isHit = entry !== undefined && isRecent(entry.startedAt) && isUnchangedSince(entry.tick, entry.subjects)
    recordCacheLookup(name, isHit ? 'hit' : 'miss')
    if (isHit) return entry.value

    // Whom a load concerns is known only at its end, so after any change at all it is not shared.
    const running = loads.get(key)
    return running?.tick === currentTick() ? running.answer : startLoad(key, load)
  }
}
