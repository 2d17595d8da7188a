import { declareTable, field } from 'nuxt-gatehouse/backend'
import type { RowOf } from 'nuxt-gatehouse/backend'
import type { Message } from '../shared/chat'

const { addedIn, integer, nullable, reference, text } = field

export const threads = declareTable('chat_threads', {
  fields: {
    workspace_id: reference('workspaces'),
    /** The id that the browser made. It means something only within its workspace. */
    key: text(),
    title: text(),
    deleted_at: nullable(integer()),
    created_at: integer(),
    updated_at: integer(),
    author_user_id: addedIn(4, nullable(reference('users'))),
    /** 1 for a private thread. An open one has null, which an index also finds in older Convex documents. */
    restricted: addedIn(4, nullable(integer())),
  },
  indexes: {
    by_key: ['workspace_id', 'deleted_at', 'key'],
    by_activity: ['workspace_id', 'deleted_at', 'updated_at'],
    by_deletion: { fields: ['deleted_at'], since: 2 },
    by_privacy: ['workspace_id', 'deleted_at', 'restricted', 'updated_at', 'key'],
  },
})

export const messages = declareTable('chat_messages', {
  fields: {
    thread_id: reference('chat_threads'),
    /** The id that the browser made. It means something only within its thread. */
    key: text(),
    author_user_id: reference('users'),
    role: text<Message['role']>(),
    content: text(),
    status: text<Message['status']>(),
    model: nullable(text()),
    problem: nullable(text()),
    created_at: integer(),
  },
  indexes: {
    by_thread: ['thread_id'],
    by_author: { fields: ['author_user_id'], since: 3 },
    by_key: { fields: ['thread_id', 'key'], unique: true },
  },
})

export const chatTables = [threads, messages] as const

export type ThreadRow = RowOf<typeof threads>
