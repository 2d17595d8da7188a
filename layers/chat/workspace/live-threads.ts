import type { ConvexClient } from 'convex/browser'
import type { ChatPage, ChatRepository, Thread } from '../shared/chat'
import { useConvex } from '#imports'

/** Takes the thread list straight from Convex, where the site allows that. Whenever it is not live, `routes` serve and poll. */
export function withLiveThreads(routes: ChatRepository, workspaceId: string, isThreadOpen: () => boolean): ChatRepository {
  const connecting = useConvex()
  let client: ConvexClient | null = null
  let latest: ChatPage<Thread> | undefined
  const isLive = (): boolean => latest !== undefined && Boolean(client?.connectionState().isWebSocketConnected)

  async function subscribe(onChange: () => void): Promise<(() => void) | undefined> {
    client = await connecting
    if (!client) return undefined
    const { makeFunctionReference } = await import('convex/server')
    const take = (page: ChatPage<Thread> | undefined): void => {
      latest = page
      onChange()
    }
    return client.onUpdate(makeFunctionReference<'query'>('chat:latestThreads'), { workspaceId }, take, () => take(undefined))
  }

  return {
    ...routes,
    async listThreads(cursor) {
      // A longer list goes through the routes, whose cursors they are. So does an empty one, since only they can say why it is empty.
      const isWhole = cursor === null && latest?.cursor === null && latest.items.length > 0
      return isWhole && isLive() ? latest! : routes.listThreads(cursor)
    },
    watch(onChange) {
      // Convex tells only of the first page. An older thread, or the role in a share, can change without a word.
      const isAllHeard = (): boolean => isLive() && latest?.cursor === null && !isThreadOpen()
      const stopPolling = routes.watch(() => isAllHeard() || onChange())
      const subscription = subscribe(onChange).catch(() => undefined)
      return () => {
        stopPolling()
        void subscription.then(unsubscribe => unsubscribe?.())
      }
    },
  }
}
