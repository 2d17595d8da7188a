import type { Capability } from './access/roles'
import type { AppAuditEvent, AuditEntry, AuditFilter } from './audit'
import type { Page, PageRequest } from './page'
import type { AccountKey, Actor, UserLabel, UserStatus } from './people'
import type { InWorkspace, WorkspaceSummary } from './team'

/** Whoever holds the store's own credentials, at the command line. No request can produce it. */
export const OPERATOR = { operator: true } as const

export type AdminActor = Actor | typeof OPERATOR

export interface UserSummary extends UserLabel {
  status: UserStatus
  capabilities: Capability[]
  accounts: (AccountKey & { email: string | null, emailVerified: boolean, isActive: boolean })[]
  createdAt: string
}

export interface UserDetails extends UserSummary {
  workspaces: WorkspaceSummary[]
}

/** A workspace that has other members, and no owner who can sign in, or would have none without a certain user. */
export interface OwnerlessWorkspace {
  id: string
  name: string
}

export interface WorkspaceOverview {
  id: string
  name: string
  owner: UserLabel
  /** Whether any owner can sign in. */
  hasActiveOwner?: boolean
  createdAt: string
}

export interface AboutUser {
  actor: AdminActor
  userId: string
}

export interface AdministrationStore {
  /** Newest first. `search` matches the start of the address, its domain, the name or a word of it, or a whole user id. */
  listUsers: (input: { search?: string } & PageRequest) => Promise<Page<UserSummary>>
  getUser: (userId: string) => Promise<UserDetails | null>
  findUserByAccount: (account: AccountKey) => Promise<UserSummary | null>
  /** At most 100. Several users may share an address, and it may be unverified. */
  findUsersByEmail: (email: string) => Promise<UserSummary[]>
  listWorkspaces: (input: PageRequest) => Promise<Page<WorkspaceOverview>>
  /** Up to 100 workspaces with other members, in which no owner but this user can sign in. */
  listWorkspacesDependingOn?: (userId: string) => Promise<OwnerlessWorkspace[]>
  /** Makes a member an owner, where no owner can sign in. An administrator cannot appoint themselves. */
  appointOwner?: (input: AboutUser & { workspaceId: string }) => Promise<null>

  /** These four change nothing, and log nothing, where the user is already so. */
  grant: (input: AboutUser & { capability: Capability }) => Promise<UserSummary>
  revoke: (input: AboutUser & { capability: Capability }) => Promise<UserSummary>
  suspendUser: (input: AboutUser) => Promise<UserSummary>
  restoreUser: (input: AboutUser) => Promise<UserSummary>
  /** Refuses whoever could not suspend the user, and otherwise logs the reset, which the caller then carries out. */
  recordFactorReset?: (input: AboutUser) => Promise<null>
  /** Lets `account` sign in as the user. One that belongs to another user is refused, unless `move` is set. */
  linkAccount: (input: AboutUser & { account: AccountKey, move?: boolean }) => Promise<{ outcome: 'linked' | 'moved' | 'unchanged' }>

  hasActiveAdmin: () => Promise<boolean>
  /** Replaces any earlier code. Refused once there is an active admin. */
  issueSetupCode: (input: { codeHash: string, lifeMs: number }) => Promise<{ expiresAt: string }>
  redeemSetupCode: (input: { actor: Actor, codeHash: string }) => Promise<null>

  /** Newest first: one workspace's entries, or all. */
  listAudit: (input: { workspaceId?: string } & PageRequest) => Promise<Page<AuditEntry>>
  /** As `listAudit`, for the entries that match every part of the filter. */
  searchAudit?: (input: { workspaceId?: string } & AuditFilter & PageRequest) => Promise<Page<AuditEntry>>
  /** An app's own event, by a member. It refuses any action that does not start with `app.`. */
  recordAuditEvent?: (input: InWorkspace & AppAuditEvent) => Promise<null>
}
