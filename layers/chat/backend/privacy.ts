import { err, findFirst, recordAuditEvent, requireOnRecord, shareWithCreator } from 'nuxt-gatehouse/backend'
import type { Reader, Writer } from 'nuxt-gatehouse/backend'
import type { Thread } from '../shared/chat'
import { messages, threads } from './tables'
import { asRecord, createThread, findThread, requireWritableThread, toRecord, toThread } from './threads'
import type { ThreadAddress, ThreadWrite } from './threads'

/** Who started a thread. One from before format 4 names nobody, and counts as the writer's of its first message. */
export async function findAuthorId(db: Reader, address: ThreadAddress): Promise<string | null> {
  const thread = await findThread(db, address)
  if (!thread) return null
  return thread.author_user_id ?? (await findFirst(db, messages.index.by_thread, thread.id))?.author_user_id ?? null
}

/** Makes a thread private or open. With a `title` it makes a missing thread too, which nobody else then sees for even a moment. */
export async function setPrivacy(db: Writer, input: ThreadWrite & { restricted: boolean, title?: string }): Promise<Thread> {
  const { actor, workspaceId, threadId, restricted, title } = input
  // The share below may give its maker more than a key's scopes hold.
  if (actor.keyId !== undefined) throw err('ERR_FORBIDDEN', 'An API key cannot make a thread private or open.')
  if (title !== undefined) await createThread(db, { ...input, title })
  const thread = await requireWritableThread(db, input)
  const record = asRecord(thread)

  await requireOnRecord(db, actor, 'workspace.read', record)
  // Once it is private, having started it counts for nothing: an author whose share has ended must not win it back.
  const isAuthorClosingIt = restricted && !record.row.restricted && await findAuthorId(db, input) === actor.userId
  if (!isAuthorClosingIt) await requireOnRecord(db, actor, 'users.manage', record)
  if (restricted === record.row.restricted) return toThread(record.row)

  const changes = { restricted: restricted ? 1 : null }
  await db.patch(threads, thread.id, changes)
  // The entry holds no title, since those who read the log may not read the thread.
  const action = restricted ? 'app.thread.made_private' : 'app.thread.made_open'
  await recordAuditEvent(db, { actor, workspaceId, action, target: { kind: 'thread', id: threadId } })
  if (restricted) await shareWithCreator(db, { actor, workspaceId, kind: 'thread', recordId: threadId, role: 'manager' })
  return toThread(toRecord({ ...thread, ...changes }))
}
