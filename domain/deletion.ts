import { inEnglish } from '../shared/messages/english'
import type { InWorkspace } from '../shared/team'
import { recordAudit } from './audit'
import { requireMembership, requireOwner } from './membership'
import type { Index, Reader, Writer } from './port'
import { apiKeys, departures, groupPlaces, groups, invitations, members, shares, workspaces } from './tables'

/** Far below the 16,000 writes of a Convex transaction, to fit its one second too. */
export const PURGE_BATCH_SIZE = 500

/** Every index that starts with a workspace's id. The audit log is kept. */
const WORKSPACE_ROWS: Index<unknown>[] = [
  shares.index.by_record, groupPlaces.index.by_workspace, groups.index.by_workspace,
  apiKeys.index.by_workspace, departures.index.by_workspace, invitations.index.by_workspace_expiry, members.index.by_workspace,
]

export async function deleteWorkspace(db: Writer, { actor, workspaceId }: InWorkspace): Promise<null> {
  const owner = await requireMembership(db, actor, workspaceId, 'workspace.settings.manage')
  requireOwner(owner, inEnglish('error.ownerDeletes'))
  await db.patch(workspaces, workspaceId, { deleted_at: db.nowMs })
  await recordAudit(db, actor, {
    action: 'workspace.deleted',
    target: ['workspace', workspaceId],
    workspaceId,
    before: { name: owner.workspace.name },
  })
  return null
}

export async function listDeletedWorkspaces(db: Reader): Promise<string[]> {
  return (await db.list(workspaces.index.by_deletion, { from: 0 }, 100)).map(({ id }) => id)
}

export async function purgeWorkspace(db: Writer, workspaceId: string): Promise<{ isDone: boolean }> {
  const workspace = await db.get(workspaces, workspaceId)
  if (!workspace || workspace.deleted_at === null) return { isDone: true }

  let room = PURGE_BATCH_SIZE
  for (const index of WORKSPACE_ROWS) {
    const rows = await db.list(index, { equal: [workspaceId] }, room)
    for (const { id } of rows) await db.delete(index.table, id)
    room -= rows.length
    if (room === 0) return { isDone: false }
  }
  await db.delete(workspaces, workspaceId)
  return { isDone: true }
}
