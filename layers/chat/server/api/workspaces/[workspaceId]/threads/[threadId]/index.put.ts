import { defineAuthorizedHandler } from 'nuxt-gatehouse/server'
import { useChatStore } from '../../../../../chat-store'
import { writingToThreadId, titleBody } from '../../../../../thread-route'

export default defineAuthorizedHandler({ ...writingToThreadId, body: titleBody }, async (_event, { session, actor, params, body }) => {
  const chat = await useChatStore()
  return chat.createThread({ actor, workspaceId: session.workspace.id, ...params, ...body })
})
