import { can, defineAuthorizedHandler, listAllowed, pageQuery, requireCan } from 'nuxt-gatehouse/server'
import { listWithin } from '../../../../../backend/listing'
import type { ThreadSource } from '../../../../../backend/listing'
import { toThread } from '../../../../../backend/threads'
import type { ThreadRecord } from '../../../../../backend/threads'
import { useChatStore } from '../../../../chat-store'
import { asResource } from '../../../../thread-route'

export default defineAuthorizedHandler({ access: 'signed-in', apiKeys: true, query: pageQuery }, async (event, { session, query }) => {
  // A guest gets what was shared with them. Someone whom a policy or a key's scopes shut out is told so.
  if (can(session, 'workspace.read').deniedBy !== 'role') await requireCan(event, 'workspace.read')

  const chat = await useChatStore()
  const workspaceId = session.workspace.id
  const source: ThreadSource = {
    list: request => chat.listThreads({ workspaceId, ...request }),
    find: threadIds => chat.findThreads({ workspaceId, threadIds }),
  }
  let cursor: string | null = null
  const threads = await listAllowed(event, 'workspace.read', 'thread', async (where) => {
    // Asked while the page is filled, so that no policy makes it short.
    const allows = (thread: ThreadRecord): boolean => can(session, 'workspace.read', asResource(thread)).allowed
    const page = await listWithin(source, { where, allows }, query)
    cursor = page.cursor
    return page.items
  })
  return { items: threads.map(toThread), cursor }
})
