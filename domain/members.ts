import type { Role } from '../shared/access/roles'
import { err } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import type { Page, PageRequest } from '../shared/page'
import type { Actor } from '../shared/people'
import type { InWorkspace, Member } from '../shared/team'
import { revokeKeysOf } from './api-keys'
import { recordAudit } from './audit'
import { recordDeparture } from './departures'
import { deleteMember } from './grantees'
import { revokeInvitationsBeyond, revokeInvitationsTo } from './invitations'
import { describeRole, findMembership, parseRoleIn, requireMembership, requireOwner, requireRoleCovers } from './membership'
import type { Membership } from './membership'
import { findActiveOwner, requireAbleToOwn } from './ownership'
import { readPage, toIsoTime } from './paging'
import type { Reader, Writer } from './port'
import { members, workspaces } from './tables'
import type { MemberRow, WorkspaceRow } from './tables'
import { labelOf, requireUser, statusOf } from './users'

export async function toMember(db: Reader, workspace: WorkspaceRow | null, row: MemberRow): Promise<Member> {
  const user = await requireUser(db, row.user_id)
  return { ...await labelOf(db, user), ...describeRole(workspace, row.role), status: statusOf(user), joinedAt: toIsoTime(row.created_at) }
}

export async function listMembers(db: Reader, { workspaceId, ...page }: { workspaceId: string } & PageRequest): Promise<Page<Member>> {
  const workspace = await db.get(workspaces, workspaceId)
  return readPage(db, members.index.by_workspace, { equal: [workspaceId] }, page, row => toMember(db, workspace, row))
}

export async function requireMember(db: Reader, { userId, workspaceId }: { workspaceId: string, userId: string }): Promise<Membership> {
  const target = await findMembership(db, userId, workspaceId)
  if (!target) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchMember'))
  return target
}

/** The one path by which a member's role changes or, with null, ends. */
async function setRole(db: Writer, actor: Actor, { workspace, member }: Membership, role: Role | null): Promise<void> {
  if (role === member.role) return
  if (member.role === 'owner') await handOver(db, { workspace, member })
  if (role === null) await deleteMember(db, member)
  else await db.patch(members, member.id, { role })

  await recordAudit(db, actor, {
    action: role ? 'member.role_changed' : actor.userId === member.user_id ? 'member.left' : 'member.removed',
    target: ['user', member.user_id],
    workspaceId: workspace.id,
    before: describeRole(workspace, member.role),
    after: role ? describeRole(workspace, role) : undefined,
  })
  await revokeInvitationsBeyond(db, actor, { workspace, member }, role)
  if (role !== null) return
  await revokeKeysOf(db, actor, member)
  await revokeInvitationsTo(db, actor, member)
  await recordDeparture(db, member)
}

/** An owner steps down only if another, who can still sign in, remains. */
async function handOver(db: Writer, { workspace, member }: Membership): Promise<void> {
  const heir = await findActiveOwner(db, workspace.id, member.user_id)
  if (!heir) throw err('ERR_LAST_OWNER', inEnglish('error.lastOwner'))
  if (workspace.owner_user_id === member.user_id) await db.patch(workspaces, workspace.id, { owner_user_id: heir.user_id })
}

export async function changeRole(db: Writer, input: InWorkspace & { userId: string, role: Role }): Promise<Member> {
  const manager = await requireMembership(db, input.actor, input.workspaceId, 'users.manage')
  const role = parseRoleIn(manager.workspace, input.role)
  const target = await requireMember(db, input)
  requireRoleCovers(manager, target.member.role)
  requireRoleCovers(manager, role)
  await setRole(db, input.actor, target, role)
  return toMember(db, target.workspace, { ...target.member, role })
}

export async function removeMember(db: Writer, input: InWorkspace & { userId: string }): Promise<null> {
  const isLeaving = input.userId === input.actor.userId && input.actor.keyId === undefined
  const manager = await requireMembership(db, input.actor, input.workspaceId, isLeaving ? undefined : 'users.manage')
  const target = await requireMember(db, input)
  requireRoleCovers(manager, target.member.role)
  await setRole(db, input.actor, target, null)
  return null
}

export async function transferOwnership(db: Writer, input: InWorkspace & { userId: string }): Promise<null> {
  const { actor, userId } = input
  const owner = await requireMembership(db, actor, input.workspaceId, 'users.manage')
  requireOwner(owner, inEnglish('error.ownerTransfers'))
  const target = await requireMember(db, input)
  if (userId === actor.userId) throw err('ERR_CONFLICT', inEnglish('error.alreadyOwner'))
  await requireAbleToOwn(db, userId)

  await setRole(db, actor, target, 'owner')
  await setRole(db, actor, owner, 'editor')
  const workspaceId = owner.workspace.id
  await db.patch(workspaces, workspaceId, { owner_user_id: userId })
  await recordAudit(db, actor, {
    action: 'workspace.transferred',
    target: ['user', userId],
    workspaceId,
    before: { owner: actor.userId },
    after: { owner: userId },
  })
  return null
}
