import { isSameEmail } from '../shared/email'
import { err } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import { senderNameOf } from '../shared/people'
import type { AccountKey } from '../shared/people'
import { INVITATION_OBSTACLES } from '../shared/team'
import type { InvitationPreview, WorkspaceSummary } from '../shared/team'
import { findAccount } from './accounts'
import { recordAudit } from './audit'
import { hasLeftSince } from './departures'
import { auditInvitation, mayInvite } from './invitations'
import { addMember, describeRole, findMembership, summarize } from './membership'
import type { Membership } from './membership'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { storedProfile } from './profile'
import type { KnownProfile } from './profile'
import { invitations, users } from './tables'
import type { InvitationRow, UserRow, WorkspaceRow } from './tables'
import { labelOf, requireActiveUser, requireUser, statusOf } from './users'

interface LiveInvitation {
  invitation: Stored<InvitationRow>
  workspace: Stored<WorkspaceRow>
  sender: Stored<UserRow>
}

interface Offer extends LiveInvitation {
  profile: KnownProfile
  existing: Membership | null
}

export async function requireLiveInvitation(db: Reader, tokenHash: string, nowMs: number): Promise<LiveInvitation> {
  const invitation = await findFirst(db, invitations.index.by_token, tokenHash)
  const sender = invitation && await requireUser(db, invitation.sender_user_id)
  const standing = invitation && await findMembership(db, invitation.sender_user_id, invitation.workspace_id)
  const isWithinSendersRole = standing && mayInvite(standing.workspace, standing.member.role, invitation.role)
  if (!isWithinSendersRole || sender?.invitation_epoch !== invitation.sender_epoch) {
    throw err('ERR_INVALID_CODE', inEnglish('error.invitationUsed'))
  }
  if (statusOf(sender) !== 'active') throw err('ERR_INVALID_CODE', inEnglish('error.senderGone'))
  if (invitation.expires_at <= nowMs) throw err('ERR_INVALID_CODE', inEnglish('error.invitationExpired'))
  return { invitation, workspace: standing.workspace, sender }
}

async function requireOffer(
  db: Reader,
  input: { account: AccountKey, tokenHash: string },
  nowMs: number,
): Promise<Offer & { userId: string }> {
  const account = await findAccount(db, input.account)
  if (account?.deactivated_at !== null) throw err('ERR_UNAUTHENTICATED', inEnglish('denial.signIn'))
  await requireActiveUser(db, { userId: account.user_id })

  const live = await requireLiveInvitation(db, input.tokenHash, nowMs)
  const { invitation } = live
  const existing = await findMembership(db, account.user_id, invitation.workspace_id)
  if (!existing && await hasLeftSince(db, invitation, account.user_id)) {
    throw err('ERR_INVALID_CODE', inEnglish('error.invitationOutdated'))
  }
  return { ...live, userId: account.user_id, profile: storedProfile(account), existing }
}

/** It never tells the invited address: whoever holds a forwarded link has no right to it. */
function findObstacle({ invitation, profile }: Offer): string | null {
  if (invitation.email === null) return null
  if (profile.email === null) return INVITATION_OBSTACLES.noAddress
  if (!isSameEmail(profile.email, invitation.email)) return INVITATION_OBSTACLES.otherAddress
  return profile.emailVerified ? null : INVITATION_OBSTACLES.unverified
}

export async function previewInvitation(
  db: Reader,
  input: { account: AccountKey, tokenHash: string, nowMs: number },
): Promise<InvitationPreview> {
  return describeOffer(db, await requireOffer(db, input, input.nowMs))
}

export async function describeOffer(db: Reader, offer: Offer): Promise<InvitationPreview> {
  const { invitation, workspace, sender, existing } = offer
  return {
    workspace: { id: workspace.id, name: workspace.name },
    ...describeRole(workspace, invitation.role),
    invitedBy: senderNameOf(await labelOf(db, sender)),
    isMember: existing !== null,
    obstacle: findObstacle(offer),
  }
}

export async function findInvitationSender(db: Reader, tokenHash: string): Promise<string | null> {
  return (await findFirst(db, invitations.index.by_token, tokenHash))?.sender_user_id ?? null
}

export async function acceptInvitation(db: Writer, input: { account: AccountKey, tokenHash: string }): Promise<WorkspaceSummary> {
  const offer = await requireOffer(db, input, db.nowMs)
  const obstacle = findObstacle(offer)
  if (obstacle) throw err('ERR_FORBIDDEN', obstacle)
  const { invitation, workspace, existing, userId } = offer

  await db.patch(users, userId, { last_workspace_id: workspace.id })
  // A member who tries a link does not use it up for the person it was meant for.
  if (existing && invitation.email === null) return summarize(existing)
  await db.delete(invitations, invitation.id)
  await auditInvitation(db, { userId }, 'invitation.accepted', invitation)
  if (existing) return summarize(existing)

  const member = await addMember(db, workspace.id, userId, invitation.role)
  const after = describeRole(workspace, member.role)
  await recordAudit(db, { userId }, { action: 'member.added', target: ['user', userId], workspaceId: workspace.id, after })
  return summarize({ workspace, member })
}
