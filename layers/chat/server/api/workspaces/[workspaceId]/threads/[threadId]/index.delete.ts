import { defineAuthorizedHandler, requestMaintenance, requireCan } from 'nuxt-gatehouse/server'
import { useChatStore } from '../../../../../chat-store'
import { asResource, isDeletableByRole, loadOrForesee, writingToThreadId } from '../../../../../thread-route'

export default defineAuthorizedHandler(writingToThreadId, async (event, { session, actor, params }) => {
  const thread = await loadOrForesee(session, params.threadId)
  if (!isDeletableByRole(session, thread)) await requireCan(event, 'users.manage', asResource(thread))

  const chat = await useChatStore()
  await chat.deleteThread({ actor, workspaceId: session.workspace.id, ...params })
  requestMaintenance('deleted-threads')
  return { ok: true }
})
