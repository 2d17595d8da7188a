import { defineAuthorizedHandler, pageQuery } from 'nuxt-gatehouse/server'
import { useChatStore } from '../../../../../chat-store'
import { aboutThread } from '../../../../../thread-route'

const declaration = { access: 'workspace.read', ...aboutThread, query: pageQuery } as const

export default defineAuthorizedHandler(declaration, async (_event, { session, params, query }) => {
  const chat = await useChatStore()
  return chat.listMessages({ workspaceId: session.workspace.id, ...params, ...query })
})
