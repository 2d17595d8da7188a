import type { BoundOperations, OperationSet } from 'nuxt-gatehouse/backend'
import { listMessagesBy, purgeMessagesBy } from './authors'
import { listThreads } from './listing'
import { listMessages, saveMessages } from './messages'
import { findAuthorId, setPrivacy } from './privacy'
import { chatTables } from './tables'
import { createThread, deleteThread, findThreads, purgeDeletedThreads, purgeThreads, renameThread } from './threads'

export const chatOperations = {
  name: 'chat',
  version: 4,
  tables: chatTables,
  queries: { listThreads, findThreads, findAuthorId, listMessages, listMessagesBy },
  mutations: { createThread, renameThread, setPrivacy, deleteThread, purgeThreads, purgeDeletedThreads, saveMessages, purgeMessagesBy },
} satisfies OperationSet

export type ChatStore = BoundOperations<typeof chatOperations>
