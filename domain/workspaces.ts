import type { Role } from '../shared/access/roles'
import { MAX_NAME_LENGTH, parseWorkspaceName } from '../shared/fields'
import type { Actor } from '../shared/people'
import type { WorkspaceSummary } from '../shared/team'
import { recordAudit } from './audit'
import { addMember, findFirstMembership, findMembership, listMemberships, refuseKey, requireMembership, summarize } from './membership'
import type { Membership } from './membership'
import type { Reader, Stored, Writer } from './port'
import { users, workspaces } from './tables'
import type { UserRow } from './tables'
import { requireActiveUser, requireUser } from './users'

async function insertWorkspace(db: Writer, userId: string, name: string): Promise<Membership> {
  const row = { name, owner_user_id: userId, policies: '{}', own_roles: '[]', deleted_at: null, created_at: db.nowMs }
  const workspace = await db.insert(workspaces, row)
  const member = await addMember(db, workspace.id, userId, 'owner')
  await recordAudit(db, { userId }, {
    action: 'workspace.created',
    target: ['workspace', workspace.id],
    workspaceId: workspace.id,
    after: { name },
  })
  db.emit({ name: 'auth.workspace:action:created', payload: { workspaceId: workspace.id, userId, name } })
  return { workspace, member }
}

function defaultWorkspaceName({ display_name: displayName }: UserRow): string {
  const name = displayName ? `${displayName.split(/\s/)[0]}'s workspace` : ''
  return name && name.length <= MAX_NAME_LENGTH ? name : 'My workspace'
}

/** The user's first workspace, which is created if they have none. */
export async function ensureMembership(db: Writer, user: Stored<UserRow>): Promise<Membership> {
  return await findFirstMembership(db, user.id) ?? insertWorkspace(db, user.id, defaultWorkspaceName(user))
}

export async function getOrCreateDefaultWorkspace(db: Writer, userId: string): Promise<{ workspaceId: string }> {
  const { workspace } = await ensureMembership(db, await requireUser(db, userId))
  return { workspaceId: workspace.id }
}

export async function getWorkspaceRole(db: Reader, input: { userId: string, workspaceId: string }): Promise<Role | null> {
  return (await findMembership(db, input.userId, input.workspaceId))?.member.role ?? null
}

export async function listUserWorkspaces(db: Reader, userId: string): Promise<WorkspaceSummary[]> {
  return (await listMemberships(db, userId)).map(summarize)
}

export async function createWorkspace(db: Writer, input: { actor: Actor, name: string }): Promise<WorkspaceSummary> {
  refuseKey(input.actor)
  const user = await requireActiveUser(db, input.actor)
  return summarize(await insertWorkspace(db, user.id, parseWorkspaceName(input.name)))
}

export async function renameWorkspace(db: Writer, input: { actor: Actor, workspaceId: string, name: string }): Promise<WorkspaceSummary> {
  const membership = await requireMembership(db, input.actor, input.workspaceId, 'workspace.settings.manage')
  const name = parseWorkspaceName(input.name)
  const { id: workspaceId, name: formerName } = membership.workspace
  if (name !== formerName) {
    await db.patch(workspaces, workspaceId, { name })
    await recordAudit(db, input.actor, {
      action: 'workspace.renamed',
      target: ['workspace', workspaceId],
      workspaceId,
      before: { name: formerName },
      after: { name },
    })
  }
  return { ...summarize(membership), name }
}

export async function chooseWorkspace(db: Writer, input: { actor: Actor, workspaceId: string }): Promise<null> {
  const { workspace, user } = await requireMembership(db, input.actor, input.workspaceId)
  if (user.last_workspace_id !== workspace.id) await db.patch(users, user.id, { last_workspace_id: workspace.id })
  return null
}
