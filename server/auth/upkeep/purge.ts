import { authError } from '../../../shared/errors'
import { reportError } from '../../../shared/report'
import { asErasingStore, purgeOwnTables } from '../account/erasure-steps'
import { eraseLocalAccount } from '../providers/local/erase-accounts'
import type { Place } from '../providers/local/erase-accounts'
import { BUILT_IN_ORDER } from '../settings/registry'
import { selectedStoreId, useSettings } from '../settings/runtime'
import { storeRegistry, useWorkspaceStore } from '../stores/selected'

/** Does a small part of some work. Several instances may be at it at once. */
export type RunBatch = () => Promise<{ isDone: boolean }>

/** Removes one batch of an app's own data of a deleted workspace. It may be called again for the same one. */
export type WorkspacePurger = (workspaceId: string) => Promise<{ isDone: boolean }>

/** The same for an erased user. */
export type UserPurger = (userId: string) => Promise<{ isDone: boolean }>

const purgers = new Set<WorkspacePurger>()
const userPurgers = new Set<UserPurger>()

/** Call it from a Nitro plugin. A workspace's own row goes last, so a purge that fails is taken up again. Returns a disposer. */
export function registerWorkspacePurger(purger: WorkspacePurger): () => void {
  purgers.add(purger)
  return () => void purgers.delete(purger)
}

/** Call it from a Nitro plugin. A user stays pending until every purger is done. Returns a disposer. */
export function registerUserPurger(purger: UserPurger): () => void {
  userPurgers.add(purger)
  return () => void userPurgers.delete(purger)
}

export async function* purgeDeletedWorkspaces(): AsyncGenerator<void> {
  const store = await useWorkspaceStore()
  const steps: WorkspacePurger[] = [...purgers, id => store.purgeWorkspace(id)]
  yield* purgeEach('deleted workspaces', () => store.listDeletedWorkspaces(), async function* (workspaceId) {
    for (const step of steps) yield* untilDone(() => step(workspaceId))
  })
}

export async function* purgeErasedUsers(): AsyncGenerator<void> {
  const store = await useWorkspaceStore()
  yield* purgeEach('erased users', async () => await store.listPendingErasures?.() ?? [], purgeErasedUser)
}

/** Where this server keeps `local` accounts. */
export function findOwnAccountsPlace(): Place {
  const selected = storeRegistry.find(selectedStoreId())
  return selected?.id === 'postgres' && selected.order === BUILT_IN_ORDER ? 'postgres' : 'file'
}

export function eraseOwnLocalAccount(id: string): Promise<void> {
  return eraseLocalAccount(useSettings(), findOwnAccountsPlace(), id)
}

export async function* purgeErasedUser(userId: string): AsyncGenerator<void> {
  const store = asErasingStore(await useWorkspaceStore())
  yield* purgeOwnTables(store, userId, eraseOwnLocalAccount)
  for (const purger of [...userPurgers]) yield* untilDone(() => purger(userId))
  await store.finishErasure(userId)
}

/** One whose purge fails holds up no other. */
async function* purgeEach(what: string, list: () => Promise<string[]>, purge: (id: string) => AsyncGenerator<void>): AsyncGenerator<void> {
  const tried = new Set<string>()
  let failureCount = 0

  // The store lists only so many at a time.
  for (;;) {
    const ids = (await list()).filter(id => !tried.has(id))
    if (ids.length === 0) break
    for (const id of ids) {
      tried.add(id)
      try {
        yield* purge(id)
      }
      catch (error) {
        reportError(error)
        failureCount++
      }
      yield
    }
  }
  if (failureCount > 0) throw authError('store', `${failureCount} of the ${what} could not be purged, and will be tried again.`)
}

export async function pruneChangeLog(): Promise<{ isDone: boolean }> {
  const store = await useWorkspaceStore()
  return await store.pruneChanges?.() ?? { isDone: true }
}

export async function sweepEndedShares(): Promise<{ isDone: boolean }> {
  const store = await useWorkspaceStore()
  return await store.sweepShares?.() ?? { isDone: true }
}

export async function pruneExpiredEntries(): Promise<{ isDone: boolean }> {
  const store = await useWorkspaceStore()
  return await store.pruneExpired?.() ?? { isDone: true }
}

/** Yields after each batch that leaves work. */
export async function* untilDone(runBatch: RunBatch): AsyncGenerator<void> {
  while (!(await runBatch()).isDone) yield
}
