import type { AboutUser, OwnerlessWorkspace } from '../shared/administration'
import { err } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import { recordAudit } from './audit'
import { requireCapabilities } from './grants'
import { describeRole, findMembership, findWorkspace, MAX_WORKSPACES_PER_USER } from './membership'
import type { Reader, Stored, Writer } from './port'
import { members, workspaces } from './tables'
import type { MemberRow } from './tables'
import { findActive, requireUser, statusOf } from './users'

const MAX_OWNERS_EXAMINED = 1000
const MAX_OWNERS_LISTED = 20
/** With this, a user in 1,000 workspaces stays within the reads that one Convex function may make. */
const MAX_OWNERLESS_LISTED = 100

function listOwners(db: Reader, workspaceId: string): Promise<Stored<MemberRow>[]> {
  return db.list(members.index.by_workspace_role, { equal: [workspaceId, 'owner'] }, MAX_OWNERS_EXAMINED)
}

/** An owner who can sign in. */
export async function findActiveOwner(db: Reader, workspaceId: string, exceptUserId?: string): Promise<Stored<MemberRow> | undefined> {
  const owners = await listOwners(db, workspaceId)
  return findActive(db, owners.filter(owner => owner.user_id !== exceptUserId))
}

export async function listActiveOwners(db: Reader, workspaceId: string): Promise<string[]> {
  const userIds: string[] = []
  for (const owner of await listOwners(db, workspaceId)) {
    if (statusOf(await requireUser(db, owner.user_id)) === 'active') userIds.push(owner.user_id)
    if (userIds.length === MAX_OWNERS_LISTED) break
  }
  return userIds
}

export async function listWorkspacesDependingOn(db: Reader, userId: string): Promise<OwnerlessWorkspace[]> {
  const memberships = await db.list(members.index.by_user, { equal: [userId] }, MAX_WORKSPACES_PER_USER)
  const found: OwnerlessWorkspace[] = []
  for (const { workspace_id: workspaceId } of memberships.filter(({ role }) => role === 'owner')) {
    const isShared = (await db.list(members.index.by_workspace, { equal: [workspaceId] }, 2)).length > 1
    const workspace = isShared && !await findActiveOwner(db, workspaceId, userId) ? await findWorkspace(db, workspaceId) : null
    if (workspace) found.push({ id: workspace.id, name: workspace.name })
    if (found.length === MAX_OWNERLESS_LISTED) break
  }
  return found
}

/** The way out for a workspace whose owners are all suspended or gone. It opens the workspace to nobody new. */
export async function appointOwner(db: Writer, { actor, workspaceId, userId }: AboutUser & { workspaceId: string }): Promise<null> {
  await requireCapabilities(db, actor, ['deployment.admin'])
  // Otherwise an administrator who is a guest somewhere could suspend its owner and take over.
  if ('userId' in actor && actor.userId === userId) {
    throw err('ERR_FORBIDDEN', inEnglish('error.appointsSelf'))
  }
  if (!await findWorkspace(db, workspaceId)) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchWorkspace'))
  if (await findActiveOwner(db, workspaceId)) throw err('ERR_CONFLICT', inEnglish('error.hasOwner'))

  const heir = await findMembership(db, userId, workspaceId)
  if (!heir) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchMember'))
  await requireAbleToOwn(db, userId)

  await db.patch(members, heir.member.id, { role: 'owner' })
  await db.patch(workspaces, workspaceId, { owner_user_id: userId })
  const [before, after] = [describeRole(heir.workspace, heir.member.role), { role: 'owner' }]
  await recordAudit(db, actor, { action: 'workspace.owner_appointed', target: ['user', userId], workspaceId, before, after })
  return null
}

export async function requireAbleToOwn(db: Reader, userId: string): Promise<void> {
  if (statusOf(await requireUser(db, userId)) !== 'active') throw err('ERR_CONFLICT', inEnglish('error.heirCannotSignIn'))
}
