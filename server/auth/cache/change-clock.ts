// What this process has heard of changes in the store, on a clock that ticks once for each piece of news.

const MAX_SUBJECTS = 100_000

let tick = 0
let lastUnknownChange = 0
const lastChangeBySubject = new Map<string, number>()
const listeners = new Set<() => unknown>()

/** `listener` runs after each piece of news. Returns a disposer. */
export function onChanges(listener: () => unknown): () => void {
  listeners.add(listener)
  return () => void listeners.delete(listener)
}

export function currentTick(): number {
  return tick
}

/** `subjects` are the ids of users and workspaces. */
export function noteChanges(subjects: readonly string[]): void {
  if (subjects.length === 0) return
  if (lastChangeBySubject.size > MAX_SUBJECTS) noteUnknownChanges()
  tick++
  for (const subject of subjects) lastChangeBySubject.set(subject, tick)
  for (const listener of listeners) listener()
}

/** Anything may have changed. */
export function noteUnknownChanges(): void {
  lastUnknownChange = ++tick
  lastChangeBySubject.clear()
  for (const listener of listeners) listener()
}

export function isUnchangedSince(since: number, subjects: readonly string[]): boolean {
  if (since === tick) return true
  if (since < lastUnknownChange) return false
  return subjects.every(subject => (lastChangeBySubject.get(subject) ?? 0) <= since)
}

/** Brings other processes' changes to the clock. */
export interface ChangeFeed {
  /** Catches up if it can. False while it may be missing something. */
  isCurrent: () => boolean | Promise<boolean>
}
