import { coreSettings } from '../settings/core'
import { parseSettings } from '../settings/parse'
import { selectedStoreId, useSettings } from '../settings/runtime'
import { isBackend } from '../stores/built-in'
import { storeRegistry } from '../stores/selected'
import type { ChangeFeed } from './change-clock'
import { oncePerTurn } from './once-per-turn'

/** Elsewhere a process may be frozen between requests, and would wake up trusting a socket that has missed everything. */
const LONG_LIVED_PRESETS = ['node-server', 'node-listener', 'node-cluster', 'nitro-dev', 'bun', 'deno-server']

let feed: ChangeFeed | undefined

/** The selected store's feed. Without one, the membership cache is off. */
export const storeFeed: ChangeFeed = { isCurrent: () => feed?.isCurrent() ?? false }

export function isCacheWanted(setting: boolean | undefined, preset: string | undefined): boolean {
  return setting ?? LONG_LIVED_PRESETS.includes(preset ?? '')
}

/** Call it once the store is open. An app's own store has no feed, even under a built-in id. */
export async function startStoreFeed(): Promise<void> {
  const store = storeRegistry.find(selectedStoreId())
  if (!isBackend(store)) return
  const { NUXT_AUTH_CACHE: setting } = parseSettings(coreSettings, useSettings())
  if (!isCacheWanted(setting, import.meta.preset)) return

  const watched = await store.watchChanges?.(useSettings())
  // Requests that arrive together ask once, and are then answered together, which makes them about a fifth quicker.
  feed = watched && { isCurrent: oncePerTurn(watched.isCurrent) }
}
