import type { ChatRepository, Message } from '../../shared/chat'
import { ChatError } from './error'
import { inLocalDatabase } from './local-database'
import type { MessageRow } from './local-database'

const PAGE_SIZE = 50
const CHANNEL = 'gatehouse-chat'

/** Tells every open chat, in this tab and others. */
export function announceLocalChange(): void {
  const channel = new BroadcastChannel(CHANNEL)
  channel.postMessage(null)
  channel.close()
}

function toMessage({ threadId, position, ...message }: MessageRow): Message {
  return message
}

/** The threads of this browser. */
export const localRepository: ChatRepository = {
  listThreads: cursor => inLocalDatabase('r', async (db) => {
    const before = cursor ? JSON.parse(cursor) : [Infinity, '']
    const rows = await db.threads.where('[updatedAt+id]').below(before).reverse().limit(PAGE_SIZE + 1).toArray()
    const last = rows.length > PAGE_SIZE ? rows[PAGE_SIZE - 1] : undefined
    return { items: rows.slice(0, PAGE_SIZE), cursor: last ? JSON.stringify([last.updatedAt, last.id]) : null }
  }),

  getThread: threadId => inLocalDatabase('r', async db => await db.threads.get(threadId) ?? null),

  createThread: ({ id, title }) => inLocalDatabase('rw', async (db) => {
    if (!await db.threads.get(id)) await db.threads.add({ id, title, createdAt: Date.now(), updatedAt: Date.now() })
  }).then(announceLocalChange),

  renameThread: (threadId, title) => inLocalDatabase('rw', db => db.threads.update(threadId, { title })).then(announceLocalChange),

  deleteThread: threadId => inLocalDatabase('rw', async (db) => {
    await db.messages.where('[threadId+position]').between([threadId, 0], [threadId, Infinity]).delete()
    await db.threads.delete(threadId)
  }).then(announceLocalChange),

  listMessages: (threadId, cursor) => inLocalDatabase('r', async (db) => {
    const earlier = db.messages.where('[threadId+position]').between([threadId, 0], [threadId, Number(cursor ?? Infinity)])
    const rows = await earlier.reverse().limit(PAGE_SIZE + 1).toArray()
    const last = rows.length > PAGE_SIZE ? rows[PAGE_SIZE - 1] : undefined
    return { items: rows.slice(0, PAGE_SIZE).map(toMessage), cursor: last ? String(last.position) : null }
  }),

  async saveMessages(threadId, messages) {
    await inLocalDatabase('rw', async (db) => {
      if (!await db.threads.update(threadId, { updatedAt: Date.now() })) throw new ChatError('This thread has been deleted.')
      for (const { author, ...message } of messages) {
        const stored = await db.messages.get({ threadId, id: message.id })
        if (!stored) await db.messages.add({ ...message, threadId })
        else if (stored.status === 'streaming') await db.messages.put({ ...stored, ...message })
      }
    })
    if (messages.some(({ status }) => status !== 'streaming')) announceLocalChange()
  },

  watch(onChange) {
    const channel = new BroadcastChannel(CHANNEL)
    channel.onmessage = onChange
    return () => channel.close()
  },
}
