import type { OperationSet } from '../../../domain/operation-set'
import { workspaceOperations } from '../../../domain/operations'
import type { AuthWorkspaceStore } from '../../../shared/store'
import type { ChangeFeed } from '../cache/change-clock'
import type { RawSettings } from '../settings/raw'
import { BUILT_IN_ORDER } from '../settings/registry'
import type { RegistryItem } from '../settings/registry'
import { bindOperations, openPortBackend } from './backend'
import type { Backend } from './backend'
import { convexSettings, readConvexConnection } from './convex/settings'
import { postgresSettings } from './postgres/settings'
import { readSqlitePath, sqliteSettings } from './sqlite/settings'

export type WorkspaceStoreFactory = (context: { settings: RawSettings }) => AuthWorkspaceStore | Promise<AuthWorkspaceStore>
export type WorkspaceStoreRegistryItem = RegistryItem<WorkspaceStoreFactory>

/** A store that runs any operation set, and so the app's own too. */
export interface BackendItem extends WorkspaceStoreRegistryItem {
  open: (settings: RawSettings, set: OperationSet, sqliteMigrations?: readonly string[]) => Promise<Backend>
  /** Without it the membership cache is off. */
  watchChanges?: (settings: RawSettings) => Promise<ChangeFeed>
}

export function defineBackend(item: Omit<BackendItem, 'create'>): BackendItem {
  return { ...item, create: async ({ settings }) => bindOperations(workspaceOperations, await item.open(settings, workspaceOperations)) }
}

export function isBackend(item: WorkspaceStoreRegistryItem | undefined): item is BackendItem {
  return item !== undefined && 'open' in item
}

/** Each loads its driver only when it is opened. */
export const builtInStores: BackendItem[] = [
  defineBackend({
    id: 'convex',
    order: BUILT_IN_ORDER,
    settings: convexSettings,
    async open(settings, set) {
      const { connectToConvex, createConvexBackend } = await import('./convex/backend')
      return createConvexBackend(connectToConvex(settings), set)
    },
    watchChanges: async settings => (await import('./convex/change-feed')).watchConvexChanges(readConvexConnection(settings)),
  }),
  defineBackend({
    id: 'sqlite',
    order: BUILT_IN_ORDER,
    settings: sqliteSettings,
    async open(settings, set, handWritten) {
      const { connectToSqlite, openSqliteBackend } = await import('./sqlite/store')
      return openSqliteBackend(await connectToSqlite(settings), set, handWritten)
    },
    watchChanges: async settings => (await import('./sqlite/change-feed')).watchSqliteChanges(readSqlitePath(settings)),
  }),
  defineBackend({
    id: 'postgres',
    order: BUILT_IN_ORDER,
    settings: postgresSettings,
    async open(settings, set) {
      const [{ connectToPostgres }, { createPostgresStore }] = await Promise.all([
        import('./postgres/database'),
        import('./postgres/store'),
      ])
      return openPortBackend(createPostgresStore(await connectToPostgres(settings)), set)
    },
    watchChanges: async settings => (await import('./postgres/change-feed')).watchPostgresChanges(settings),
  }),
]
