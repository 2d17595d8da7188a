// The part of an erasure that the server and the command line share.
import type { AboutUser, OwnerlessWorkspace } from '../../../shared/administration'
import { isGatehouseError, unsupportedError } from '../../../shared/errors'
import type { AuthWorkspaceStore } from '../../../shared/store'

const ERASURE_METHODS = ['eraseUser', 'listPendingErasures', 'findPendingErasure', 'purgeUser', 'finishErasure'] as const

export type ErasingStore = AuthWorkspaceStore & Required<Pick<AuthWorkspaceStore, typeof ERASURE_METHODS[number]>>

/** A store that could begin an erasure and not finish it must not begin one. */
export function asErasingStore(store: AuthWorkspaceStore): ErasingStore {
  const missing = ERASURE_METHODS.find(method => !store[method])
  if (missing) throw unsupportedError(missing)
  return store as ErasingStore
}

/** The workspaces for whose sake `eraseUser` has thrown `error`. */
export async function listObstacles(
  store: ErasingStore,
  { userId }: Pick<AboutUser, 'userId'>,
  error: unknown,
): Promise<OwnerlessWorkspace[]> {
  if (!isGatehouseError(error) || error.code !== 'ERR_LAST_OWNER') return []
  return await store.listWorkspacesDependingOn?.(userId) ?? []
}

/** Yields after each batch. The `local` accounts go first, while the store still knows their ids. */
export async function* purgeOwnTables(
  store: ErasingStore,
  userId: string,
  eraseLocalAccount: (id: string) => Promise<void>,
): AsyncGenerator<void> {
  const pending = await store.findPendingErasure(userId)
  for (const { provider, providerUserId } of pending?.accounts ?? []) {
    if (provider === 'local') await eraseLocalAccount(providerUserId)
  }
  while (!(await store.purgeUser(userId)).isDone) yield
}
