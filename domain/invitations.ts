import { isRole, roleAllows, roleCovers } from '../shared/access/roles'
import type { Role } from '../shared/access/roles'
import type { AuditAction, AuditState } from '../shared/audit'
import { isSameEmail, spellingsOf } from '../shared/email'
import { err } from '../shared/errors'
import { parseEmail, parseRole } from '../shared/fields'
import { inEnglish } from '../shared/messages/english'
import type { Page, PageRequest } from '../shared/page'
import type { Actor } from '../shared/store'
import type { Invitation, InWorkspace, NewToken } from '../shared/team'
import { listAccounts } from './accounts'
import { recordAudit } from './audit'
import { countDepartures } from './departures'
import { findMembership, refuseKey, requireMembership, requireRoleCovers } from './membership'
import type { ActingMembership } from './membership'
import { readPage, toIsoTime } from './paging'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { findUserRowsByEmail } from './search-terms'
import { invitations } from './tables'
import type { InvitationRow, MemberRow, UserRow } from './tables'
import { labelOf, requireUser } from './users'

export const MAX_PENDING_INVITATIONS = 1000

export function mayInvite(senderRole: Role | null, role: Role): boolean {
  return senderRole !== null && isRole(role) && roleAllows(senderRole, 'users.manage') && roleCovers(senderRole, role)
}

export function auditInvitation(db: Writer, actor: Actor, action: AuditAction, row: Stored<InvitationRow>, after?: InvitationRow): Promise<void> {
  const stateOf = ({ email, role, expires_at: expiresAt }: InvitationRow): AuditState => ({ email, role, expiresAt: toIsoTime(expiresAt) })
  const before = row === after ? undefined : stateOf(row)
  return recordAudit(db, actor, { action, target: ['invitation', row.id], workspaceId: row.workspace_id, before, after: after && stateOf(after) })
}

async function toInvitation(db: Reader, row: Stored<InvitationRow>, sender: Stored<UserRow>): Promise<Invitation> {
  return { id: row.id, email: row.email, role: row.role, invitedBy: await labelOf(db, sender), expiresAt: toIsoTime(row.expires_at) }
}

/** Null for one that its sender's suspension has voided. One that is only paused stays listed, so that it can be revoked. */
async function toLiveInvitation(db: Reader, row: Stored<InvitationRow>): Promise<Invitation | null> {
  const sender = await requireUser(db, row.sender_user_id)
  return sender.invitation_epoch === row.sender_epoch ? toInvitation(db, row, sender) : null
}

export function listInvitations(db: Reader, { workspaceId, ...page }: { workspaceId: string } & PageRequest): Promise<Page<Invitation>> {
  return readPage(db, invitations.index.by_workspace_expiry, { equal: [workspaceId], order: 'desc' }, page, row => toLiveInvitation(db, row))
}

export async function findInvitation(db: Reader, input: { workspaceId: string, invitationId: string }): Promise<Invitation | null> {
  const row = await db.get(invitations, input.invitationId)
  return row?.workspace_id === input.workspaceId ? toLiveInvitation(db, row) : null
}

async function requireInvitation(db: Reader, input: { workspaceId: string, invitationId: string }): Promise<Stored<InvitationRow>> {
  const row = await db.get(invitations, input.invitationId)
  if (row?.workspace_id !== input.workspaceId) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchInvitation'))
  return row
}

type Sending = Pick<InvitationRow, 'token_hash' | 'sender_user_id' | 'sender_epoch' | 'departure_count' | 'expires_at'>

async function sentBy(db: Writer, { user, workspace }: ActingMembership, { tokenHash, lifeMs }: NewToken): Promise<Sending> {
  return {
    token_hash: tokenHash,
    sender_user_id: user.id,
    sender_epoch: user.invitation_epoch,
    departure_count: await countDepartures(db, workspace.id),
    expires_at: db.nowMs + lifeMs,
  }
}

export async function createInvitation(db: Writer, input: InWorkspace & NewToken & { email: string | null, role: Role }): Promise<Invitation> {
  const { actor, workspaceId } = input
  refuseKey(actor)
  const sender = await requireMembership(db, actor, workspaceId, 'users.manage')
  const role = parseRole(input.role)
  const email = input.email === null ? null : parseEmail(input.email)
  requireRoleCovers(sender, role)

  if (email !== null) {
    if (await isMembersAddress(db, workspaceId, email)) throw err('ERR_CONFLICT', inEnglish('error.alreadyMember'))
    await revokeByAddress(db, actor, workspaceId, email)
  }
  await makeRoom(db, workspaceId)
  const row = await db.insert(invitations, { workspace_id: workspaceId, email, role, ...await sentBy(db, sender, input), created_at: db.nowMs })
  await auditInvitation(db, actor, 'invitation.created', row, row)
  return toInvitation(db, row, sender.user)
}

async function isMembersAddress(db: Reader, workspaceId: string, email: string): Promise<boolean> {
  for (const user of await findUserRowsByEmail(db, email)) {
    const ownAccounts = await findMembership(db, user.id, workspaceId) ? await listAccounts(db, user.id) : []
    if (ownAccounts.some(account => account.deactivated_at === null && account.email_verified_at !== null && isSameEmail(account.email, email))) return true
  }
  return false
}

/** Expired invitations stay, to be resent, until their place is needed. So a workspace never has more rows than the limit. */
async function makeRoom(db: Writer, workspaceId: string): Promise<void> {
  const all = await db.list(invitations.index.by_workspace_expiry, { equal: [workspaceId] }, MAX_PENDING_INVITATIONS)
  if (all.length < MAX_PENDING_INVITATIONS) return
  for (const row of all) {
    if (row.expires_at <= db.nowMs || !await toLiveInvitation(db, row)) return db.delete(invitations, row.id)
  }
  throw err('ERR_LIMIT', inEnglish('error.tooManyInvitations', { max: MAX_PENDING_INVITATIONS }))
}

export async function renewInvitation(db: Writer, input: InWorkspace & NewToken & { invitationId: string }): Promise<Invitation> {
  refuseKey(input.actor)
  const sender = await requireMembership(db, input.actor, input.workspaceId, 'users.manage')
  const row = await requireInvitation(db, input)
  requireRoleCovers(sender, row.role)
  const changes = await sentBy(db, sender, input)
  await db.patch(invitations, row.id, changes)
  await auditInvitation(db, input.actor, 'invitation.resent', row, { ...row, ...changes })
  return toInvitation(db, { ...row, ...changes }, sender.user)
}

async function revoke(db: Writer, actor: Actor, row: Stored<InvitationRow>): Promise<void> {
  await db.delete(invitations, row.id)
  await auditInvitation(db, actor, 'invitation.revoked', row)
}

async function revokeByAddress(db: Writer, actor: Actor, workspaceId: string, email: string): Promise<void> {
  for (const spelling of spellingsOf(email)) {
    const pending = await findFirst(db, invitations.index.by_workspace_email, workspaceId, spelling)
    if (pending) await revoke(db, actor, pending)
  }
}

export async function revokeInvitation(db: Writer, input: InWorkspace & { invitationId: string }): Promise<null> {
  await requireMembership(db, input.actor, input.workspaceId, 'users.manage')
  await revoke(db, input.actor, await requireInvitation(db, input))
  return null
}

/** Revokes what a member has sent and, with their new role, could not send. A later promotion revives nothing. */
export async function revokeInvitationsBeyond(db: Writer, actor: Actor, sender: MemberRow, newRole: Role | null): Promise<void> {
  const sent = await db.list(invitations.index.by_workspace_sender, { equal: [sender.workspace_id, sender.user_id] }, MAX_PENDING_INVITATIONS)
  for (const row of sent.filter(({ role }) => !mayInvite(newRole, role))) await revoke(db, actor, row)
}

/** For a member who goes. Another account with the same address must not come back by it either. */
export async function revokeInvitationsTo(db: Writer, actor: Actor, member: MemberRow): Promise<void> {
  for (const { email, email_verified_at: verifiedAt } of await listAccounts(db, member.user_id)) {
    // An address that is not verified may be someone else's.
    if (email !== null && verifiedAt !== null) await revokeByAddress(db, actor, member.workspace_id, email)
  }
}
