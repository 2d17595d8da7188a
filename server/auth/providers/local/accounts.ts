import type { BetterAuthOptions } from 'better-auth'
import type { ProviderSession } from '../../../../shared/identity'
import type { RawSettings } from '../../settings/raw'
import { BUILT_IN_ORDER } from '../../settings/registry'
import { storeRegistry } from '../../stores/selected'

/** The database that holds the accounts. */
export interface Accounts {
  /** What Better Auth needs to reach it. */
  options: Pick<BetterAuthOptions, 'database' | 'databaseHooks'>
  tablePrefix: string
  /** Whether a cached session is still as the database has it. Asked on every request. */
  stillHolds: (session: ProviderSession) => Promise<boolean>
  /** Rejects unless the deletion was saved. */
  deleteSession: (session: ProviderSession) => Promise<void>
}

/** An app's own store under the id `postgres` says nothing about where we may write, so its accounts stay in their file. */
export async function openAccounts(settings: RawSettings): Promise<Accounts> {
  const store = storeRegistry.find(settings.NUXT_AUTH_STORE ?? '')
  const isOurPostgres = store?.id === 'postgres' && store.order === BUILT_IN_ORDER
  if (isOurPostgres) return (await import('./postgres-accounts')).openPostgresAccounts(settings)
  return (await import('./sqlite-accounts')).openSqliteAccounts(settings)
}
