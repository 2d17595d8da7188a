import { LRUCache } from 'lru-cache'
import { changesSecondFactor } from '../../../shared/assurance'
import { reportError } from '../../../shared/report'
import type { AuthenticatedSession } from '../../../shared/session'
import { useWorkspaceStore } from '../stores/registry'

const RETRY_AFTER_MS = 60_000

/** Those under way, and those that failed: a store that takes no writes must not slow each request. */
const writes = new LRUCache<string, Promise<unknown>>({ max: 10_000, ttl: RETRY_AFTER_MS })

/** Tells the store if this session changes what it knows of the user. Undefined, with no waiting, if not. Never rejects. */
export function noteSecondFactor(session: AuthenticatedSession, knownSinceMs: number | undefined): Promise<unknown> | undefined {
  const { user: { id: userId }, hasSecondFactor = false, authenticatedAt } = session
  const sighting = { hasSecondFactor, authenticatedAtMs: authenticatedAt === undefined ? undefined : Date.parse(authenticatedAt) }
  if (!changesSecondFactor(knownSinceMs, sighting, Date.now())) return undefined

  const key = `${userId} ${hasSecondFactor}`
  const write = writes.get(key) ?? useWorkspaceStore()
    .then(store => store.recordSecondFactor?.({ userId, ...sighting }))
    .then(() => writes.delete(key), reportError)
  if (!writes.has(key)) writes.set(key, write)
  return write
}
