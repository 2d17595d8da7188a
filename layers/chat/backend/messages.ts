import { findFirst, findMemberLabel, nameOf, readPage } from 'nuxt-gatehouse/backend'
import type { Page, PageRequest, Reader, Writer } from 'nuxt-gatehouse/backend'
import { MESSAGES_PER_BATCH } from '../shared/batches'
import type { Message } from '../shared/chat'
import { messages, threads } from './tables'
import { requireThread, requireWritableThread } from './threads'
import type { ThreadAddress, ThreadWrite } from './threads'

export async function listMessages(db: Reader, input: ThreadAddress & PageRequest): Promise<Page<Message>> {
  const thread = await requireThread(db, input)
  const page = { cursor: input.cursor, limit: Math.min(input.limit ?? Infinity, MESSAGES_PER_BATCH) }
  return readPage(db, messages.index.by_thread, { equal: [thread.id], order: 'desc' }, page, async (row): Promise<Message> => {
    const { key: id, role, content, status, model, problem, created_at: createdAt } = row
    const author = await findMemberLabel(db, thread.workspace_id, row.author_user_id)
    const authorLabel = author ? { userId: author.userId, name: nameOf(author) } : undefined
    return { id, role, content, status, model, problem, createdAt, author: authorLabel }
  })
}

/** Each message is a row of its own, so people who post at once cannot overwrite each other. */
export async function saveMessages(db: Writer, input: ThreadWrite & { messages: Message[] }): Promise<{ added: number }> {
  const thread = await requireWritableThread(db, input)
  const authorId = input.actor.userId
  let added = 0
  let hasFinished = false

  for (const { id: key, role, content, status, model, problem, createdAt } of input.messages) {
    const stored = await findFirst(db, messages.index.by_key, thread.id, key)
    if (!stored) {
      await db.insert(messages, {
        thread_id: thread.id, key, author_user_id: authorId,
        role, content, status, model, problem, created_at: createdAt,
      })
      added++
    }
    // Only an unfinished reply changes, only by its author, and it only grows.
    else if (stored.status === 'streaming' && stored.author_user_id === authorId && content.length >= stored.content.length) {
      await db.patch(messages, stored.id, { content, status, problem })
      hasFinished ||= status !== 'streaming'
    }
  }
  // Not for each piece of a reply: everyone who writes to the thread would contend for its row.
  if (added > 0 || hasFinished) await db.patch(threads, thread.id, { updated_at: db.nowMs })
  return { added }
}
