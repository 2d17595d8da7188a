import { shallowReactive } from 'vue'
import type { ChatPage } from '../../shared/chat'
import { ChatRefusal, toProblem } from './error'
import type { Problem } from './error'

/** A list that is read newest first, a page at a time. */
export interface Feed<Item> {
  items: Item[]
  hasMore: boolean
  isLoaded: boolean
  problem: Problem | null
  /** Reads the newest items again. */
  refresh: () => Promise<void>
  loadMore: () => Promise<void>
  replace: (items: Item[]) => void
}

/**
 * With `isAppendOnly`, a refresh reads only until it meets a known item and keeps the older ones.
 * Without, it reads as many again as are shown, since any of them may have moved or gone.
 */
export function useFeed<Item extends { id: string }>(
  readPage: (cursor: string | null) => Promise<ChatPage<Item>>,
  isAppendOnly: boolean,
): Feed<Item> {
  let cursor: string | null = null
  let queue = Promise.resolve()
  let isRefreshWaiting = false

  function inTurn(task: () => Promise<void>): Promise<void> {
    return queue = queue.then(task).then(() => void (feed.problem = null), fail)
  }

  /** What was read stays through an outage, but not once the user may no longer read it. */
  function fail(error: unknown): void {
    if (error instanceof ChatRefusal) show([], null)
    feed.problem = toProblem(error)
  }

  function show(items: Item[], next: string | null): void {
    cursor = next
    Object.assign(feed, { items: [...new Map(items.map(item => [item.id, item])).values()], hasMore: next !== null, isLoaded: true })
  }

  async function readNewest(): Promise<void> {
    isRefreshWaiting = false
    const known = feed.items
    const fresh: Item[] = []
    let next: string | null = null
    do {
      const page: ChatPage<Item> = await readPage(next)
      fresh.push(...page.items)
      next = page.cursor
      const metAt = isAppendOnly && next !== null ? known.findIndex(({ id }) => id === fresh.at(-1)?.id) : -1
      if (metAt >= 0) return show([...fresh, ...known.slice(metAt + 1)], cursor)
    } while (next !== null && (isAppendOnly ? known.length > 0 : fresh.length < known.length))
    show(fresh, next)
  }

  const feed: Feed<Item> = shallowReactive({
    items: [],
    hasMore: false,
    isLoaded: false,
    problem: null,
    refresh() {
      if (isRefreshWaiting) return queue
      isRefreshWaiting = true
      return inTurn(readNewest)
    },
    loadMore: () => inTurn(async () => {
      if (cursor === null) return
      const page = await readPage(cursor)
      show([...feed.items, ...page.items], page.cursor)
    }),
    replace: items => void (feed.items = items),
  })
  return feed
}
