import { defineResource } from 'nuxt-gatehouse/server'
import { useChatStore } from '../chat-store'
import { threadIdSchema } from '../thread-route'

export default defineResource({
  kind: 'thread',
  id: threadIdSchema,
  load: async (threadIds, { workspaceId }) => (await useChatStore()).findThreads({ workspaceId, threadIds }),
})
