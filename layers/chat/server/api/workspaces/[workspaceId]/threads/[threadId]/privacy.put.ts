import { defineAuthorizedHandler, requireCan } from 'nuxt-gatehouse/server'
import { z } from 'zod'
import { useChatStore } from '../../../../../chat-store'
import { asResource, isAuthorOfOpen, loadOrForesee, titleSchema, writingToThreadId } from '../../../../../thread-route'

const body = z.object({ restricted: z.boolean(), title: titleSchema.optional() })
const declaration = { ...writingToThreadId, apiKeys: false, writeLimit: 'audited', body } as const

export default defineAuthorizedHandler(declaration, async (event, { session, actor, params, body }) => {
  // The store checks roles and shares again. Only here do policies count too.
  const thread = await loadOrForesee(session, params.threadId)
  await requireCan(event, 'workspace.read', asResource(thread))
  if (!await isAuthorOfOpen(session, thread)) await requireCan(event, 'users.manage', asResource(thread))

  const chat = await useChatStore()
  return chat.setPrivacy({ actor, workspaceId: session.workspace.id, ...params, ...body })
})
