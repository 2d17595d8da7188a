import type { StorePort } from '../../../domain/port'
import { authError } from '../../../shared/errors'
import type { AuthWorkspaceStore } from '../../../shared/store'
import { createRegistry, instantiateOnce } from '../registry'
import type { RegistryItem } from '../registry'
import type { RawSettings } from '../settings/raw'
import { selectedStoreId, useSettings } from '../settings/runtime'
import { openPortBackend, rethrowAsOutage } from './backend'
import { builtInStores, defineBackend } from './built-in'
import type { WorkspaceStoreFactory, WorkspaceStoreRegistryItem } from './built-in'
import { leftOut } from '#gatehouse/build'

export const storeRegistry = createRegistry<WorkspaceStoreFactory>(builtInStores.filter(({ id }) => !leftOut.stores.includes(id)))

export type StorePortFactory = (context: { settings: RawSettings }) => StorePort | Promise<StorePort>

/** Adds a store for another database. Call it from a Nitro plugin; `NUXT_AUTH_STORE` selects the store. Returns a disposer. */
export function registerStorePort({ create, ...item }: RegistryItem<StorePortFactory>): () => void {
  return storeRegistry.register(defineBackend({
    ...item,
    open: async (settings, set) => openPortBackend(await instantiateOnce(item, () => create({ settings })), set),
  }))
}

/** The same for a store that brings its own rules, and so implements every method. */
export function registerWorkspaceStore(item: WorkspaceStoreRegistryItem): () => void {
  return storeRegistry.register(item)
}

export async function useWorkspaceStore(): Promise<AuthWorkspaceStore> {
  const item = storeRegistry.find(selectedStoreId())
  if (!item) throw authError('store', `NUXT_AUTH_STORE names no registered store. Choose one of: ${storeRegistry.ids().join(', ')}.`)
  return instantiateOnce(item, () => item.create({ settings: useSettings() })).catch(rethrowAsOutage)
}
