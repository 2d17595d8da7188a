import type { BoundOperations, OperationSet } from '../../../domain/operation-set'
import type { StorePort } from '../../../domain/port'
import { authError, unsupportedError } from '../../../shared/errors'
import type { SharingStore } from '../../../shared/sharing'
import type { AuthWorkspaceStore } from '../../../shared/store'
import type { OwnRoleStore } from '../../../shared/team'
import type { RawSettings } from '../settings/raw'
import { createRegistry, instantiateOnce } from '../settings/registry'
import type { RegistryItem } from '../settings/registry'
import { selectedStoreId, useSettings } from '../settings/runtime'
import { bindOperations, openPortBackend, rethrowAsOutage } from './backend'
import { builtInStores, defineBackend, isBackend } from './built-in'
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

type OptionalMethods = SharingStore & OwnRoleStore

/** One method of the selected store, or 501 if the store is older than shares, groups and own roles. */
export async function useStoreMethod<Method extends keyof OptionalMethods>(method: Method): Promise<NonNullable<OptionalMethods[Method]>> {
  const store = await useWorkspaceStore()
  if (!store[method]) throw unsupportedError(method)
  return store[method].bind(store) as NonNullable<OptionalMethods[Method]>
}

/**
 * An app's own operations, on the selected store and so in the same transactions as its memberships.
 * `sqliteMigrations` are for a set that declares no `tables`; such a set runs on SQLite and Convex only.
 */
export function useOperations<Set extends OperationSet>(set: Set, sqliteMigrations?: readonly string[]): Promise<BoundOperations<Set>> {
  return instantiateOnce(set, async () => {
    const selected = storeRegistry.find(selectedStoreId())
    // An app may have wrapped a built-in store under that store's own id.
    const backend = isBackend(selected) ? selected : builtInStores.find(({ id }) => id === selectedStoreId())
    if (!backend) throw authError('store', `The ${set.name} data needs a built-in store, or one from registerStorePort.`)
    return bindOperations(set, await backend.open(useSettings(), set, sqliteMigrations))
  }).catch(rethrowAsOutage)
}
