import { dropShares, findFirst, readPage } from 'nuxt-gatehouse/backend'
import type { Page, Reader, Writer } from 'nuxt-gatehouse/backend'
import { MESSAGES_PER_BATCH } from '../shared/batches'
import type { Message } from '../shared/chat'
import { messages, threads } from './tables'

type OwnMessage = Pick<Message, 'id' | 'role' | 'content' | 'model' | 'createdAt'> & { workspaceId: string, threadId: string }

/** What a user wrote, and the replies that they asked for. */
export function listMessagesBy(db: Reader, { userId, cursor }: { userId: string, cursor: string | null }): Promise<Page<OwnMessage>> {
  return readPage(db, messages.index.by_author, { equal: [userId] }, { cursor, limit: MESSAGES_PER_BATCH }, async (row) => {
    const thread = await db.get(threads, row.thread_id)
    if (thread?.deleted_at !== null) return null
    const { key: id, role, content, model, created_at: createdAt } = row
    return { workspaceId: thread.workspace_id, threadId: thread.key, id, role, content, model, createdAt }
  })
}

/** Removes one batch of an erased user's messages. A thread that is left empty goes too, since its title came from them. */
export async function purgeMessagesBy(db: Writer, userId: string): Promise<{ isDone: boolean }> {
  const batch = await db.list(messages.index.by_author, { equal: [userId] }, MESSAGES_PER_BATCH)
  const threadIds = [...new Set(batch.map(message => message.thread_id))]
  for (const threadId of threadIds) {
    for (const { id } of batch.filter(message => message.thread_id === threadId)) await db.delete(messages, id)
    if (await findFirst(db, messages.index.by_thread, threadId)) continue
    await removeEmptyThread(db, threadId)
    // It may have had hundreds of shares, so a batch removes one thread at most.
    if (threadId !== threadIds.at(-1)) return { isDone: false }
  }
  return { isDone: batch.length < MESSAGES_PER_BATCH }
}

async function removeEmptyThread(db: Writer, rowId: string): Promise<void> {
  const thread = await db.get(threads, rowId)
  // A deleted thread has lost its shares already, and any under its id now are a newer thread's.
  if (thread?.deleted_at === null) await dropShares(db, { workspaceId: thread.workspace_id, kind: 'thread', recordId: thread.key })
  await db.delete(threads, rowId)
}
