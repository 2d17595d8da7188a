// Calls that the manual shows without the query or mutation around them.
import {
  creationOrder, defineIndex, defineTable, dropShares, err, findFirst, findLabel, findMemberLabel, holdsOnRecord, invalidCursorError,
  nameOf, recordAuditEvent, requireOnRecord, shareWithCreator,
} from 'nuxt-gatehouse/backend'
import type { Actor, Reader, Writer } from 'nuxt-gatehouse/backend'
import { notes } from './notes'

export async function read(db: Reader, workspaceId: string, authorId: string, cursor: string): Promise<unknown> {
  // #region read
  const first = await findFirst(db, notes.index.by_workspace, workspaceId)
  if (!first) throw err('ERR_NOT_FOUND', 'There is no note yet.')
  if (!await db.get(notes, cursor)) throw invalidCursorError()
  const newest = await db.list(creationOrder(notes), { order: 'desc' }, 10)

  const member = await findMemberLabel(db, workspaceId, authorId)
  const byline = member && nameOf(member)
  const user = await findLabel(db, authorId)
  // #endregion
  return { newest, byline, user }
}

export async function write(db: Writer, actor: Actor, workspaceId: string, row: { id: string, restricted: boolean }): Promise<boolean> {
  // #region write
  const record = { workspaceId, kind: 'thread', row }
  const acting = await requireOnRecord(db, actor, 'workspace.write', record)
  const mayShare = await holdsOnRecord(db, acting, 'users.manage', record)

  const address = { actor, workspaceId, kind: 'thread', recordId: row.id }
  await shareWithCreator(db, { ...address, role: 'manager' }) // with a new record
  await dropShares(db, address) // with a deleted one
  await recordAuditEvent(db, { actor, workspaceId, action: 'app.thread.deleted', target: { kind: 'thread', id: row.id } })
  // #endregion
  return mayShare
}

// #region by-hand
export const tags = defineTable<{ name: string }>('tags')
export const tagsByName = defineIndex(tags, 'by_name', ['name'])
// #endregion
