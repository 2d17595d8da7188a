import { randomBytes } from 'node:crypto'
import type { H3Event } from 'h3'
import { LRUCache } from 'lru-cache'
import { LAST_USE_PRECISION_MS } from '../../../shared/api-keys'
import { err, notAMemberError, suspendedError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import type { Standing } from '../../../shared/policies/scoped-session'
import { createMembershipCache } from '../cache/membership-cache'
import { storeFeed } from '../cache/store-feed'
import { finishInBackground } from '../hosting/background'
import { getClientAddress } from '../http/client-address'
import { createRateLimit } from '../http/rate-limit'
import { getBearerToken, readHeader } from '../http/request'
import { API_KEY_PREFIX } from '../settings/credentials'
import { rethrowAsOutage } from '../stores/backend'
import { useWorkspaceStore } from '../stores/selected'
import { hashToken } from '../tokens/secret-token'
import { toStanding } from './membership'

const API_KEY_FORMAT = /^gate_live_[\w-]{32}$/

export function createApiKeySecret(): { key: string, keyHash: string, hint: string } {
  const key = API_KEY_PREFIX + randomBytes(24).toString('base64url')
  return { key, keyHash: hashToken(key), hint: `${API_KEY_PREFIX}…${key.slice(-4)}` }
}

/** Whatever the request offers as a key, well-formed or not. Once there is one, no other credential is looked at. */
export function findOfferedApiKey(event: H3Event): string | undefined {
  const bearer = getBearerToken(event)
  return readHeader(event, 'x-api-key') ?? (bearer?.startsWith(API_KEY_PREFIX) ? bearer : undefined)
}

export function isWellFormedApiKey(key: string): boolean {
  return API_KEY_FORMAT.test(key)
}

interface KnownKey {
  standing: Standing
  expiresAtMs: number
}

const NO_END_MS = Date.UTC(9999, 0)

const knownKeys = createMembershipCache<KnownKey | null>('api-keys', storeFeed, (key) => {
  if (!key) return null
  const { user, workspace } = key.standing.session
  return [user.id, workspace.id]
})
const badKeysByAddress = createRateLimit({ what: inEnglish('limit.keys'), max: 20, windowMs: 60_000 })
const recentlyRecorded = new LRUCache<string, true>({ max: 10_000, ttl: LAST_USE_PRECISION_MS })

/** A bad key is an error, never "signed out": a script must not quietly go on as someone else. */
export async function loadKeySession(event: H3Event, offered: string, workspaceId: string | undefined): Promise<Standing> {
  const keyHash = hashToken(offered)
  const key = isWellFormedApiKey(offered) ? await knownKeys(keyHash, () => readKey(keyHash)) : null
  if (!key || key.expiresAtMs <= Date.now()) {
    // Only now, so that good keys from the same address are never held up.
    badKeysByAddress.spend(getClientAddress(event) ?? '')
    throw err('ERR_UNAUTHENTICATED', key ? inEnglish('error.keyExpired') : inEnglish('error.keyInvalid'))
  }
  if (workspaceId !== undefined && workspaceId !== key.standing.session.workspace.id) throw notAMemberError()
  return key.standing
}

async function readKey(keyHash: string): Promise<KnownKey | null> {
  const store = await useWorkspaceStore()
  const resolution = await store.resolveApiKey(keyHash).catch(rethrowAsOutage)
  if (resolution?.status === 'suspended') throw suspendedError()
  if (!resolution) return null

  const { id, scopes, lastUsedAtMs, hasSecondFactor } = resolution.key
  const expiresAtMs = resolution.key.expiresAtMs ?? NO_END_MS
  const isLive = expiresAtMs > Date.now()
  const isLastUseOld = Date.now() - (lastUsedAtMs ?? 0) >= LAST_USE_PRECISION_MS
  if (isLive && isLastUseOld && !recentlyRecorded.has(id)) {
    recentlyRecorded.set(id, true)
    await finishInBackground(store.recordApiKeyUse(id))
  }
  const credential = { provider: 'api-key', providerUserId: id, apiKey: { id, scopes }, expiresAt: new Date(expiresAtMs).toISOString() }
  const assurance = hasSecondFactor === true ? { hasSecondFactor } : {}
  return { expiresAtMs, standing: toStanding(resolution, { ...credential, ...assurance }) }
}
