import type { UserLabel } from './people'

export const AUDIT_ACTIONS = [
  'workspace.created', 'workspace.renamed', 'workspace.deleted', 'workspace.transferred', 'workspace.owner_appointed', 'policy.changed',
  'member.added', 'member.role_changed', 'member.removed', 'member.left',
  'invitation.created', 'invitation.resent', 'invitation.revoked', 'invitation.accepted',
  'api_key.created', 'api_key.revoked', 'signing_key.added',
  'role.created', 'role.changed', 'role.deleted',
  'group.created', 'group.renamed', 'group.deleted', 'group.member_added', 'group.member_removed',
  'share.set', 'share.removed', 'record.taken_over', 'record.unshared',
  'grant.added', 'grant.removed', 'setup.issued',
  'user.suspended', 'user.restored', 'user.factors_reset', 'user.erased',
  'account.linked', 'account.deactivated', 'account.blocked', 'account.unblocked', 'account.set_aside', 'account.reclaimed',
] as const

export type AuditAction = typeof AUDIT_ACTIONS[number]

export type AuditState = Record<string, string | null>

export type AppAuditAction = `app.${string}`

export interface AppAuditEvent {
  action: AppAuditAction
  /** Default: the workspace. */
  target?: { kind: string, id: string }
  /** Becomes the entry's `after`. Erasing an account does not look in here, so give ids, not names or addresses. */
  details?: AuditState
}

export interface AuditFilter {
  /** A user's id. What they did through an API key counts. */
  actorId?: string
  action?: string
  fromMs?: number
  beforeMs?: number
}

/** Names and addresses are those of the time, unless `hasLaterNames` is set. They are null once they are erased. */
export interface AuditEntry {
  id: string
  action: AuditAction | AppAuditAction
  /** `provider`: a webhook of the sign-in provider. */
  actor: { kind: 'user' | 'operator' | 'provider', user: UserLabel | null, keyId: string | null }
  target: { kind: string, id: string, user: UserLabel | null }
  workspaceId: string | null
  workspaceName: string | null
  before: AuditState | null
  after: AuditState | null
  createdAt: string
  /** Set on an entry of the first release, which kept no names. It shows today's, or the name with which a former member left. */
  hasLaterNames?: boolean
}
