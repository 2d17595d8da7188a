import type { RoleLabel } from './access/own-roles'
import type { WorkspacePolicies } from './access/request-scope'
import type { Role } from './access/roles'
import type { AdmissionStore, ErasureStore, Newcomer } from './account'
import type { AdminActor, AdministrationStore, OPERATOR } from './administration'
import type { ApiKeyStore } from './api-keys'
import type { SecondFactorStore } from './assurance'
import type { CoordinationStore } from './coordination'
import type { EarlierAccountStore } from './earlier-account'
import type { AuthenticatedSession } from './session'
import type { SharingStore } from './sharing'
import type { OwnRoleStore, TeamStore } from './team'
import type { SigningKeyStore } from './tokens'

/** A person is this pair. Accounts are never joined by email. */
export interface AccountKey {
  provider: string
  providerUserId: string
}

/** A missing field is unknown and keeps its stored value; null is known to be empty. */
export interface Profile {
  email?: string | null
  emailVerified?: boolean
  displayName?: string | null
  /** When the provider vouched for it. Default: now. */
  updatedAtMs?: number
}

/** Who makes a write. It comes from the credential, and the store rechecks it inside the transaction. */
export interface Actor {
  userId: string
  /** The API key that they act through. */
  keyId?: string
}

export interface WorkspaceSummary extends RoleLabel {
  id: string
  name: string
}

export interface ResolveRequest extends AccountKey, Profile {
  /** The workspace that the request names, if any. */
  workspaceId?: string
  /** A session that `recordSignOut` may have ended. If it has, the answer is `deactivated`. */
  signOutId?: string
  /** The site is closed: an identity that has no user is not given one. */
  isByInvitation?: boolean
}

export type ResolvedMember = Pick<AuthenticatedSession, 'user' | 'workspace' | 'role' | 'ownRole' | 'capabilities'> & {
  policies: WorkspacePolicies
  /** What `recordSecondFactor` has kept. It is about the user, so it never stands in for a request's own sign-in. */
  secondFactorSinceMs?: number
}

export type Resolution
  = | { status: 'resolved' } & ResolvedMember
    | { status: 'not-a-member' }
    | { status: 'deactivated', newcomer?: Newcomer['reason'] }
    | { status: 'suspended' }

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
  setWorkspacePolicy: (input: { actor: AdminActor, workspaceId: string, policyId: string, entries: string[] | null }) => Promise<{ wasChanged: boolean }>
  /** Remembers the workspace to use when a request names none. */
  chooseWorkspace: (input: { actor: Actor, workspaceId: string }) => Promise<null>

  /** For a store that keeps a log of changes for caches: removes one batch of old entries. */
  pruneChanges?: () => Promise<{ isDone: boolean }>
  /** Resolves if the store can be read. */
  ping: () => Promise<null>
}
