import { heldRoleCovers, isOwnRoleId, roleGives } from '../shared/access/own-roles'
import type { RoleLabel } from '../shared/access/own-roles'
import { isRole } from '../shared/access/roles'
import type { Role } from '../shared/access/roles'
import type { AuditAction, AuditState } from '../shared/audit'
import { isSameEmail, spellingsOf } from '../shared/email'
import { err } from '../shared/errors'
import { parseEmail } from '../shared/fields'
import { inEnglish } from '../shared/messages/english'
import type { Page, PageRequest } from '../shared/page'
import type { Actor } from '../shared/people'
import type { Invitation, InWorkspace, NewToken } from '../shared/team'
import { listAccounts } from './accounts'
import { recordAudit } from './audit'
import { countDepartures } from './departures'
import { describeRole, findMembership, parseRoleIn, refuseKey, requireMembership, requireRoleCovers, roleIn } from './membership'
import type { ActingMembership, Membership } from './membership'
import { readPage, toIsoTime } from './paging'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { findUserRowsByEmail } from './search-terms'
import { invitations, members, workspaces } from './tables'
import type { AccountRow, InvitationRow, MemberRow, UserRow, WorkspaceRow } from './tables'
import { labelOf, requireUser } from './users'

export const MAX_PENDING_INVITATIONS = 1000

export function mayInvite(workspace: WorkspaceRow, senderRole: Role | null, role: Role): boolean {
  if (senderRole === null) return false
  const [held, given] = [roleIn(workspace, senderRole), roleIn(workspace, role)]
  return (isRole(role) || given.ownRole !== undefined) && roleGives(held, 'users.manage') && heldRoleCovers(held, given)
}

async function describeRoleOf(db: Reader, { workspace_id: workspaceId, role }: InvitationRow): Promise<RoleLabel> {
  return describeRole(isOwnRoleId(role) ? await db.get(workspaces, workspaceId) : null, role)
}

export async function auditInvitation(
  db: Writer,
  actor: Actor,
  action: AuditAction,
  row: Stored<InvitationRow>,
  after?: InvitationRow,
): Promise<void> {
  const role = await describeRoleOf(db, row)
  const stateOf = ({ email, expires_at: expiresAt }: InvitationRow): AuditState => ({ email, ...role, expiresAt: toIsoTime(expiresAt) })
  const before = row === after ? undefined : stateOf(row)
  return recordAudit(db, actor, {
    action,
    target: ['invitation', row.id],
    workspaceId: row.workspace_id,
    before,
    after: after && stateOf(after),
  })
}

async function toInvitation(db: Reader, row: Stored<InvitationRow>, sender: Stored<UserRow>): Promise<Invitation> {
  const role = await describeRoleOf(db, row)
  return { id: row.id, email: row.email, ...role, invitedBy: await labelOf(db, sender), expiresAt: toIsoTime(row.expires_at) }
}

/** Null for one that its sender's suspension has voided. One that is only paused stays listed, so that it can be revoked. */
async function toLiveInvitation(db: Reader, row: Stored<InvitationRow>): Promise<Invitation | null> {
  const sender = await requireUser(db, row.sender_user_id)
  return sender.invitation_epoch === row.sender_epoch ? toInvitation(db, row, sender) : null
}

export function listInvitations(db: Reader, { workspaceId, ...page }: { workspaceId: string } & PageRequest): Promise<Page<Invitation>> {
  const range = { equal: [workspaceId], order: 'desc' as const }
  return readPage(db, invitations.index.by_workspace_expiry, range, page, row => toLiveInvitation(db, row))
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

export async function createInvitation(
  db: Writer,
  input: InWorkspace & NewToken & { email: string | null, role: Role },
): Promise<Invitation> {
  const { actor, workspaceId } = input
  refuseKey(actor)
  const sender = await requireMembership(db, actor, workspaceId, 'users.manage')
  const role = parseRoleIn(sender.workspace, input.role)
  const email = input.email === null ? null : parseEmail(input.email)
  requireRoleCovers(sender, role)

  if (email !== null) {
    if (await isMembersAddress(db, workspaceId, email)) throw err('ERR_CONFLICT', inEnglish('error.alreadyMember'))
    await revokeByAddress(db, actor, workspaceId, email)
  }
  await makeRoom(db, workspaceId)
  const sent = await sentBy(db, sender, input)
  const row = await db.insert(invitations, { workspace_id: workspaceId, email, role, ...sent, created_at: db.nowMs })
  await auditInvitation(db, actor, 'invitation.created', row, row)
  return toInvitation(db, row, sender.user)
}

async function isMembersAddress(db: Reader, workspaceId: string, email: string): Promise<boolean> {
  for (const user of await findUserRowsByEmail(db, email)) {
    const ownAccounts = await findMembership(db, user.id, workspaceId) ? await listAccounts(db, user.id) : []
    const isVerifiedHolder = (account: Stored<AccountRow>): boolean =>
      account.deactivated_at === null && account.email_verified_at !== null && isSameEmail(account.email, email)
    if (ownAccounts.some(isVerifiedHolder)) return true
  }
  return false
}

function listAll(db: Reader, workspaceId: string): Promise<Stored<InvitationRow>[]> {
  return db.list(invitations.index.by_workspace_expiry, { equal: [workspaceId] }, MAX_PENDING_INVITATIONS)
}

async function isPending(db: Writer, row: InvitationRow): Promise<boolean> {
  return row.expires_at > db.nowMs && (await requireUser(db, row.sender_user_id)).invitation_epoch === row.sender_epoch
}

/** Expired invitations stay, to be resent, until their place is needed. So a workspace never has more rows than the limit. */
async function makeRoom(db: Writer, workspaceId: string): Promise<void> {
  const all = await listAll(db, workspaceId)
  if (all.length < MAX_PENDING_INVITATIONS) return
  for (const row of all) {
    if (!await isPending(db, row)) return db.delete(invitations, row.id)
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

/** Each entry reads the same actor and workspace. Read anew for each of 1,000, they would pass Convex's limit, and so block a demotion. */
async function revokeAll(db: Writer, actor: Actor, rows: Stored<InvitationRow>[]): Promise<void> {
  const answers = new Map<string, Promise<unknown>>()
  function once<Answer>(question: unknown[], read: () => Promise<Answer>): Promise<Answer> {
    const key = JSON.stringify(question)
    if (!answers.has(key)) answers.set(key, read())
    return answers.get(key) as Promise<Answer>
  }
  const remembering: Writer = {
    ...db,
    get: (table, id) => once([table.name, id], () => db.get(table, id)),
    list: (index, range, limit) => once([index.table.name, index.name, range, limit], () => db.list(index, range, limit)),
  }
  for (const row of rows) await revoke(remembering, actor, row)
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
export async function revokeInvitationsBeyond(
  db: Writer,
  actor: Actor,
  { workspace, member }: Membership,
  newRole: Role | null,
): Promise<void> {
  const sent = await db.list(invitations.index.by_workspace_sender, { equal: [workspace.id, member.user_id] }, MAX_PENDING_INVITATIONS)
  await revokeAll(db, actor, sent.filter(({ role }) => !mayInvite(workspace, newRole, role)))
}

/** After an own role has changed: it may now be less than its holders have offered, or more than an offer's sender holds. */
export async function revokeInvitationsOutgrown(
  db: Writer,
  actor: Actor,
  workspace: Stored<WorkspaceRow>,
  changedRole: Role,
): Promise<void> {
  const senderRoles = new Map<string, Role | null>()
  const all = await listAll(db, workspace.id)
  for (const senderId of new Set(all.map(row => row.sender_user_id))) {
    const sender = await findFirst(db, members.index.by_workspace_user, workspace.id, senderId)
    senderRoles.set(senderId, sender?.role ?? null)
  }
  await revokeAll(db, actor, all.filter(({ sender_user_id: senderId, role }) => {
    const senderRole = senderRoles.get(senderId) ?? null
    return [senderRole, role].includes(changedRole) && !mayInvite(workspace, senderRole, role)
  }))
}

/** Before an own role is deleted. A pending invitation holds it; an expired one goes with it, since it could be resent. */
export async function releaseRoleFromInvitations(db: Writer, actor: Actor, workspaceId: string, role: Role): Promise<void> {
  const offers = (await listAll(db, workspaceId)).filter(row => row.role === role)
  for (const row of offers) {
    if (await isPending(db, row)) throw err('ERR_CONFLICT', inEnglish('error.roleInInvitation'))
  }
  await revokeAll(db, actor, offers)
}

/** For a member who goes. Another account with the same address must not come back by it either. */
export async function revokeInvitationsTo(db: Writer, actor: Actor, member: MemberRow): Promise<void> {
  for (const { email, email_verified_at: verifiedAt } of await listAccounts(db, member.user_id)) {
    // An address that is not verified may be someone else's.
    if (email !== null && verifiedAt !== null) await revokeByAddress(db, actor, member.workspace_id, email)
  }
}
