import { err } from '../shared/errors'
import { parseGroupName, passesFor } from '../shared/fields'
import { inEnglish } from '../shared/messages/english'
import type { Page, PageRequest } from '../shared/page'
import type { UserLabel } from '../shared/people'
import { MAX_GROUPS_PER_WORKSPACE } from '../shared/sharing'
import type { Group } from '../shared/sharing'
import type { InWorkspace } from '../shared/team'
import { recordAudit } from './audit'
import { givePlace, leaveForSweep } from './grantees'
import { requireMember } from './members'
import { requireMembership, requireRoleCovers } from './membership'
import type { ActingMembership } from './membership'
import { readPage } from './paging'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { groupPlaces, groups, members, shares } from './tables'
import type { GroupRow } from './tables'
import { findLabel } from './users'

type InGroup = InWorkspace & { groupId: string }

export async function requireGroup(db: Reader, workspaceId: string, groupId: string): Promise<Stored<GroupRow>> {
  const group = await db.get(groups, groupId)
  if (group?.workspace_id !== workspaceId) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchGroup'))
  return group
}

export async function listGroups(db: Reader, workspaceId: string): Promise<Group[]> {
  const rows = await db.list(groups.index.by_workspace, { equal: [workspaceId] }, MAX_GROUPS_PER_WORKSPACE)
  return rows.map(({ id, name }) => ({ id, name })).sort((a, b) => a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1)
}

export async function listGroupMembers(
  db: Reader,
  { workspaceId, groupId, ...page }: { workspaceId: string, groupId: string } & PageRequest,
): Promise<Page<UserLabel>> {
  const group = await requireGroup(db, workspaceId, groupId)
  return readPage(db, groupPlaces.index.by_group, { equal: [group.id] }, page, async place =>
    findLabel(db, (await db.get(members, place.member_id))?.user_id ?? null))
}

/** People pick a group by its name, so a second of that name could draw shares that were meant for the first. */
function requireFreeName(others: Group[], typed: string): string {
  const name = parseGroupName(typed)
  if (others.some(other => passesFor(name, other.name))) throw err('ERR_CONFLICT', inEnglish('error.groupNameTaken'))
  return name
}

/**
 * A place in a group holds all that is shared with it. So once anything is, only someone who holds that too
 * changes who is in it: one of its members, or an owner.
 */
async function requireMayChange(db: Reader, manager: ActingMembership, group: Stored<GroupRow>): Promise<void> {
  if (!await findFirst(db, shares.index.by_grantee, group.id)) return
  const isInIt = !manager.scopes && await findFirst(db, groupPlaces.index.by_member, manager.member.id, group.id)
  if (isInIt) return
  if (manager.member.role !== 'owner') throw err('ERR_FORBIDDEN', inEnglish('error.groupHasShares'))
  requireRoleCovers(manager, 'owner')
}

export async function createGroup(db: Writer, { actor, workspaceId, name: typed }: InWorkspace & { name: string }): Promise<Group> {
  await requireMembership(db, actor, workspaceId, 'users.manage')
  const others = await listGroups(db, workspaceId)
  const name = requireFreeName(others, typed)
  if (others.length >= MAX_GROUPS_PER_WORKSPACE) throw err('ERR_LIMIT', inEnglish('error.tooManyGroups', { max: MAX_GROUPS_PER_WORKSPACE }))

  const { id } = await db.insert(groups, { workspace_id: workspaceId, name, created_at: db.nowMs })
  await recordAudit(db, actor, { action: 'group.created', target: ['group', id], workspaceId, after: { group: name } })
  return { id, name }
}

export async function renameGroup(db: Writer, { actor, workspaceId, groupId, name: typed }: InGroup & { name: string }): Promise<Group> {
  const manager = await requireMembership(db, actor, workspaceId, 'users.manage')
  const group = await requireGroup(db, workspaceId, groupId)
  await requireMayChange(db, manager, group)
  const name = requireFreeName((await listGroups(db, workspaceId)).filter(({ id }) => id !== group.id), typed)
  if (name !== group.name) {
    await db.patch(groups, group.id, { name })
    await recordAudit(db, actor, {
      action: 'group.renamed',
      target: ['group', group.id],
      workspaceId,
      before: { group: group.name },
      after: { group: name },
    })
  }
  return { id: group.id, name }
}

export async function deleteGroup(db: Writer, { actor, workspaceId, groupId }: InGroup): Promise<null> {
  const manager = await requireMembership(db, actor, workspaceId, 'users.manage')
  const group = await requireGroup(db, workspaceId, groupId)
  await requireMayChange(db, manager, group)
  await db.delete(groups, group.id)
  await leaveForSweep(db, group.id)
  await recordAudit(db, actor, { action: 'group.deleted', target: ['group', group.id], workspaceId, before: { group: group.name } })
  return null
}

export async function addToGroup(db: Writer, input: InGroup & { userId: string }): Promise<null> {
  const { actor, workspaceId, userId } = input
  const manager = await requireMembership(db, actor, workspaceId, 'users.manage')
  const group = await requireGroup(db, workspaceId, input.groupId)
  const { member } = await requireMember(db, input)
  await requireMayChange(db, manager, group)

  if (!await givePlace(db, member, group.id)) return null
  await recordAudit(db, actor, {
    action: 'group.member_added',
    target: ['user', userId],
    workspaceId,
    after: { groupId: group.id, group: group.name },
  })
  return null
}

export async function removeFromGroup(db: Writer, input: InGroup & { userId: string }): Promise<null> {
  const { actor, workspaceId, userId } = input
  const isLeaving = userId === actor.userId && actor.keyId === undefined
  const manager = await requireMembership(db, actor, workspaceId, isLeaving ? undefined : 'users.manage')
  const group = await requireGroup(db, workspaceId, input.groupId)
  const { member } = await requireMember(db, input)
  if (!isLeaving) await requireMayChange(db, manager, group)
  requireRoleCovers(manager, member.role)

  const place = await findFirst(db, groupPlaces.index.by_member, member.id, group.id)
  if (!place) return null
  await db.delete(groupPlaces, place.id)
  await recordAudit(db, actor, {
    action: 'group.member_removed',
    target: ['user', userId],
    workspaceId,
    before: { groupId: group.id, group: group.name },
  })
  return null
}
