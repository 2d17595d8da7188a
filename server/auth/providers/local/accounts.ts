import type { BetterAuthOptions } from 'better-auth'
import type { ProviderSession } from '../../../../shared/identity'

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
