// A user's export holds what is theirs. It names nobody else, since they may have left the workspaces where they met them.
import type { OwnDataPart } from '../shared/account'
import { MAX_PAGE_SIZE } from '../shared/page'
import type { Page } from '../shared/page'
import type { Actor } from '../shared/people'
import { listMemberships, refuseKey, scopesOf } from './membership'
import { readPage, toIsoTime } from './paging'
import { findFirst } from './port'
import type { Index, Reader, Stored } from './port'
import { apiKeys, auditLog, groupPlaces, groups, invitations, shares } from './tables'
import { requireActiveUser } from './users'

export async function listOwnData(db: Reader, input: { actor: Actor, part: OwnDataPart, cursor: string | null }): Promise<Page<object>> {
  refuseKey(input.actor)
  const { id: userId } = await requireActiveUser(db, input.actor)
  const own = { equal: [userId] }
  const page = { cursor: input.cursor, limit: MAX_PAGE_SIZE }

  switch (input.part) {
    case 'apiKeys':
      return readPage(db, apiKeys.index.by_user, own, page, row => ({
        id: row.id,
        workspaceId: row.workspace_id,
        name: row.name,
        scopes: scopesOf(row),
        createdAt: toIsoTime(row.created_at),
        expiresAt: row.expires_at === null ? null : toIsoTime(row.expires_at),
        lastUsedAt: row.last_used_at === null ? null : toIsoTime(row.last_used_at),
      }))
    case 'invitationsSent':
      return readPage(db, invitations.index.by_sender, own, page, row => ({
        id: row.id,
        workspaceId: row.workspace_id,
        role: row.role,
        createdAt: toIsoTime(row.created_at),
        expiresAt: toIsoTime(row.expires_at),
      }))
    case 'groups':
      return readAcrossMemberships(db, userId, groupPlaces.index.by_member, input.cursor, async (place) => {
        const group = await db.get(groups, place.group_id)
        return group && { id: group.id, workspaceId: group.workspace_id, name: group.name }
      })
    case 'shares':
      return readAcrossMemberships(db, userId, shares.index.by_grantee, input.cursor, row => ({
        workspaceId: row.workspace_id,
        kind: row.kind,
        recordId: row.record_id,
        role: row.role,
        createdAt: toIsoTime(row.created_at),
      }))
    case 'activity':
      return readPage(db, auditLog.index.by_actor, own, page, row => ({
        action: row.action,
        workspaceId: row.workspace_id,
        target: { kind: row.target_kind, id: row.target_id },
        keyId: row.actor_key_id,
        as: JSON.parse(row.actor_label ?? 'null'),
        createdAt: toIsoTime(row.created_at),
      }))
  }
}

/** For an index that starts with a membership's id. The cursor is that id, a space, and the cursor within its rows. */
async function readAcrossMemberships<Row>(
  db: Reader,
  userId: string,
  index: Index<Row>,
  cursor: string | null,
  toItem: (row: Stored<Row>) => object | null | Promise<object | null>,
): Promise<Page<object>> {
  const [, fromId = '', within = ''] = /^(\S+) (.*)$/s.exec(cursor ?? '') ?? []
  // By id, so that a membership that ends meanwhile moves no other.
  const memberIds = (await listMemberships(db, userId)).map(({ member }) => member.id).filter(id => id >= fromId).sort()

  for (const [position, memberId] of memberIds.entries()) {
    if (!await findFirst(db, index, memberId)) continue
    const request = { cursor: memberId === fromId && within ? within : null, limit: MAX_PAGE_SIZE }
    const { items, cursor: next } = await readPage(db, index, { equal: [memberId] }, request, toItem)
    const nextId = next === null ? memberIds[position + 1] : memberId
    return { items, cursor: nextId === undefined ? null : `${nextId} ${next ?? ''}` }
  }
  return { items: [], cursor: null }
}
