import type { H3Event } from 'h3'
import { can, defineAuthorizedHandler, listAllowed, pageQuery, requireCan, useWorkspaceStore } from 'nuxt-gatehouse/server'
import type { AuthenticatedSession } from 'nuxt-gatehouse/server'
import { listWithin } from '../../../../../backend/listing'
import type { ThreadSource } from '../../../../../backend/listing'
import { toThread } from '../../../../../backend/threads'
import type { ThreadRecord } from '../../../../../backend/threads'
import { useChatStore } from '../../../../chat-store'
import { asResource } from '../../../../thread-route'

/** A guest's role is refused before any policy is asked. Only a thread of theirs tells that signing in again would fill their list. */
async function refuseIfRemedyWouldHelp(event: H3Event, session: AuthenticatedSession, source: ThreadSource): Promise<void> {
  const store = await useWorkspaceStore()
  const held = await store.readMemberShares?.({ workspaceId: session.workspace.id, userId: session.user.id, kind: 'thread' })
  const sharedId = held?.batches[0]?.recordIds.split('\n', 1)[0]
  const [thread] = sharedId === undefined ? [] : await source.find([sharedId])
  if (thread && can(session, 'workspace.read', asResource(thread)).remedy) await requireCan(event, 'workspace.read', asResource(thread))
}

export default defineAuthorizedHandler({ access: 'signed-in', apiKeys: true, query: pageQuery }, async (event, { session, query }) => {
  // A guest gets what was shared with them. Someone whom a policy or a key's scopes shut out is told so.
  const isGuest = can(session, 'workspace.read').deniedBy === 'role'
  if (!isGuest) await requireCan(event, 'workspace.read')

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
  if (isGuest && threads.length === 0) await refuseIfRemedyWouldHelp(event, session, source)
  return { items: threads.map(toThread), cursor }
})
