import { unsupportedError } from '../../../shared/errors'
import type { SharingStore } from '../../../shared/sharing'
import type { OwnRoleStore } from '../../../shared/team'
import { useWorkspaceStore } from './registry'

type OptionalMethods = SharingStore & OwnRoleStore

/** One method of the selected store, or 501 if the store is older than shares, groups and own roles. */
export async function useStoreMethod<Method extends keyof OptionalMethods>(method: Method): Promise<NonNullable<OptionalMethods[Method]>> {
  const store = await useWorkspaceStore()
  if (!store[method]) throw unsupportedError(method)
  return store[method].bind(store) as NonNullable<OptionalMethods[Method]>
}
