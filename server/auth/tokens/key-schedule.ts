import { err } from '../../../shared/errors'
import type { SigningKey, SigningKeyStore } from '../../../shared/tokens'
import type { RawSettings } from '../settings/raw'
import { createSigningKey, unsealPrivateKey } from './key-material'

export const TOKEN_LIFE_SECONDS = 5 * 60
export const JWKS_CACHE_SECONDS = 60 * 60
/** How long an instance goes on with the keys that it last read. */
export const KEY_LIST_CACHE_MS = 1000

const CLOCK_MARGIN_MS = 5 * 60_000

/** By then every verifier's cached JWKS holds the new key. */
export const PUBLISH_AHEAD_MS = JWKS_CACHE_SECONDS * 1000 + CLOCK_MARGIN_MS

/** The newest key whose time has come. The first key signs at once, whatever this instance's clock says. */
export function findSigningKey(keys: SigningKey[], nowMs: number): SigningKey | undefined {
  return keys.findLast(key => key.signsFromMs <= nowMs) ?? keys[0]
}

/** A key is published from its creation until the last token that it signed has ended. */
export function findPublishedKeys(keys: SigningKey[], nowMs: number): SigningKey[] {
  return keys.filter((_key, at) => nowMs < (keys[at + 1]?.signsFromMs ?? Infinity) + TOKEN_LIFE_SECONDS * 1000 + CLOCK_MARGIN_MS)
}

/** Publishes a new key, which signs once verifiers have had time to fetch it. With `now`, for a leak, it replaces every key at once. */
export async function rotateSigningKeys(store: SigningKeyStore, settings: RawSettings, { now = false } = {}): Promise<SigningKey> {
  const nowMs = Date.now()
  const keys = await store.listSigningKeys()
  const newest = keys.at(-1)
  const isOrderly = newest !== undefined && !now
  if (isOrderly) {
    if (newest.signsFromMs > nowMs) {
      throw err('ERR_CONFLICT', `A rotation is under way: its key signs from ${new Date(newest.signsFromMs).toISOString()}.`)
    }
    // With another secret than the servers', the new key would stop them an hour from now.
    await unsealPrivateKey(settings, newest)
  }

  const key = await createSigningKey(settings, isOrderly ? nowMs + PUBLISH_AHEAD_MS : nowMs)
  const kept = isOrderly ? findPublishedKeys(keys, nowMs) : []
  const dropKids = keys.filter(old => !kept.includes(old)).map(({ kid }) => kid)
  const after = await store.addSigningKey({ key, afterKid: newest?.kid ?? null, dropKids })
  if (after.at(-1)?.kid !== key.kid) throw err('ERR_CONFLICT', 'Someone else changed the keys at the same moment. Try again.')
  return key
}
