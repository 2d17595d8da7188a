import type { Role } from './access/roles'
import type { AdmissionStore, ErasureStore } from './account'
import type { AdminActor, AdministrationStore, OPERATOR } from './administration'
import type { ApiKeyStore } from './api-keys'
import type { SecondFactorStore } from './assurance'
import type { CoordinationStore } from './coordination'
import type { EarlierAccountStore } from './earlier-account'
import type { AccountKey, Actor, Profile } from './people'
import type { Resolution, ResolveRequest } from './resolution'
import type { SharingStore } from './sharing'
import type { OwnRoleStore, TeamStore, WorkspaceSummary } from './team'
import type { SigningKeyStore } from './tokens'

/** The single source of truth. Each method is one transaction, and a change writes its audit entry in the same one. */
export interface AuthWorkspaceStore
  extends AdmissionStore, ErasureStore, EarlierAccountStore, SecondFactorStore,
  TeamStore, OwnRoleStore, AdministrationStore, ApiKeyStore, SigningKeyStore, CoordinationStore, SharingStore {
  /** One read, no write. Null when `provision` has work to do: a new user, a changed profile, no workspace left. */
  resolve: (request: ResolveRequest) => Promise<Resolution | null>
  /** Creates or updates whatever `resolve` missed, in one transaction. */
  provision: (request: ResolveRequest) => Promise<Resolution>
  /** As `resolve`, for a user who is not signing in. */
  resolveMember: (member: { userId: string, workspaceId: string }) => Promise<Resolution>
  getOrCreateUser: (account: AccountKey & Profile) => Promise<{ userId: string }>
  /** Updates a known account, unless the stored profile is newer. */
  syncProfile: (account: AccountKey & Profile) => Promise<null>
  /** For an account that its provider has deleted. It signs in no more; its user's data stays. */
  deactivateAccount: (account: AccountKey & { actor?: typeof OPERATOR }) => Promise<null>
  /** For a ban at the provider. It stops the user's sessions, keys and invitations until a later `updatedAtMs` lifts it. */
  setAccountBlocked?: (input: AccountKey & { isBlocked: boolean, updatedAtMs: number }) => Promise<null>

  getOrCreateDefaultWorkspace: (userId: string) => Promise<{ workspaceId: string }>
  getWorkspaceRole: (member: { userId: string, workspaceId: string }) => Promise<Role | null>
  /** Oldest membership first. Complete, since a user has at most 1,000. */
  listUserWorkspaces: (userId: string) => Promise<WorkspaceSummary[]>
  createWorkspace: (input: { actor: Actor, name: string }) => Promise<WorkspaceSummary>
  renameWorkspace: (input: { actor: Actor, workspaceId: string, name: string }) => Promise<WorkspaceSummary>
  /** Turns an optional policy on with `entries`, or off with null. */
  setWorkspacePolicy: (
    input: { actor: AdminActor, workspaceId: string, policyId: string, entries: string[] | null },
  ) => Promise<{ wasChanged: boolean }>
  /** Remembers the workspace to use when a request names none. */
  chooseWorkspace: (input: { actor: Actor, workspaceId: string }) => Promise<null>

  /** For a store that keeps a log of changes for caches: removes one batch of old entries. */
  pruneChanges?: () => Promise<{ isDone: boolean }>
  /** Resolves if the store can be read. */
  ping: () => Promise<null>
}
