import type { OwnRole, RoleLabel } from './access/own-roles'
import type { Role, WorkspacePermission } from './access/roles'
import { inEnglish } from './messages/english'
import type { Page, PageRequest } from './page'
import type { AccountKey, Actor, UserLabel, UserStatus } from './people'

export interface WorkspaceSummary extends RoleLabel {
  id: string
  name: string
}

export interface Member extends UserLabel, RoleLabel {
  status: UserStatus
  joinedAt: string
}

export interface Invitation extends RoleLabel {
  id: string
  /** Null for a link that anyone may use. */
  email: string | null
  invitedBy: UserLabel
  expiresAt: string
}

/** An invitation as its sender sees it, once: only a hash of the token is kept. */
export interface IssuedInvitation extends Invitation {
  token: string
  url: string
  /** `printed`: no mail is configured. `none`: a link has no recipient. */
  delivery: 'sent' | 'printed' | 'failed' | 'none'
}

/** Why an account cannot accept an addressed invitation. Each is true under any provider, and none tells the invited address. */
export const INVITATION_OBSTACLES = {
  otherAddress: inEnglish('error.otherAddress'),
  noAddress: inEnglish('error.noAddress'),
  unverified: inEnglish('error.unverifiedAddress'),
} as const

export interface InvitationPreview extends RoleLabel {
  workspace: { id: string, name: string }
  invitedBy: string | null
  isMember: boolean
  /** Why this account cannot accept it. */
  obstacle: string | null
}

export interface InWorkspace {
  actor: Actor
  workspaceId: string
}

export interface NewToken {
  tokenHash: string
  lifeMs: number
}

export interface TeamStore {
  /** The workspace is unreachable from this moment; `purgeWorkspace` removes its rows. */
  deleteWorkspace: (input: InWorkspace) => Promise<null>
  /** Up to 100 workspaces that are deleted and not yet purged. */
  listDeletedWorkspaces: () => Promise<string[]>
  /** Removes one batch of a deleted workspace's rows. */
  purgeWorkspace: (workspaceId: string) => Promise<{ isDone: boolean }>

  listMembers: (input: { workspaceId: string } & PageRequest) => Promise<Page<Member>>
  /** The ids of up to 20 owners who can sign in. */
  listActiveOwners?: (workspaceId: string) => Promise<string[]>
  changeRole: (input: InWorkspace & { userId: string, role: Role }) => Promise<Member>
  /** Also how a member leaves. */
  removeMember: (input: InWorkspace & { userId: string }) => Promise<null>
  /** Makes a member an owner, and the actor an editor. */
  transferOwnership: (input: InWorkspace & { userId: string }) => Promise<null>

  /** Replaces an earlier invitation to the same address. */
  createInvitation: (input: InWorkspace & NewToken & { email: string | null, role: Role }) => Promise<Invitation>
  /** Gives an invitation a new token and a new life, with the actor as its sender. */
  renewInvitation: (input: InWorkspace & NewToken & { invitationId: string }) => Promise<Invitation>
  revokeInvitation: (input: InWorkspace & { invitationId: string }) => Promise<null>
  /** Latest expiry first, expired ones included. */
  listInvitations: (input: { workspaceId: string } & PageRequest) => Promise<Page<Invitation>>
  findInvitation: (input: { workspaceId: string, invitationId: string }) => Promise<Invitation | null>
  previewInvitation: (input: { account: AccountKey, tokenHash: string, nowMs: number }) => Promise<InvitationPreview>
  /** The sender's user id. Without it, policies are not asked when an invitation is accepted. */
  findInvitationSender?: (tokenHash: string) => Promise<string | null>
  /** It takes the account, since a verified address belongs to one way of signing in. */
  acceptInvitation: (input: { account: AccountKey, tokenHash: string }) => Promise<WorkspaceSummary>
}

export const MAX_OWN_ROLES = 50

export interface RoleForm {
  name: string
  permissions: WorkspacePermission[]
}

/** A store that has these takes such a role's id wherever it takes a role, and gives `ownRole` when it resolves a member who has one. */
export interface OwnRoleStore {
  /** Complete, and by name. */
  listOwnRoles?: (workspaceId: string) => Promise<OwnRole[]>
  createOwnRole?: (input: InWorkspace & RoleForm) => Promise<OwnRole>
  /** What is left out stays. It revokes the invitations that their senders could no longer send. */
  changeOwnRole?: (input: InWorkspace & Partial<RoleForm> & { roleId: string }) => Promise<OwnRole>
  /** Refused while a member or a pending invitation has the role. */
  deleteOwnRole?: (input: InWorkspace & { roleId: string }) => Promise<null>
}
