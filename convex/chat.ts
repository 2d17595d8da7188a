import { v } from 'convex/values'
import { listWithin, readInOneTransaction } from '../layers/chat/backend/listing'
import { chatOperations } from '../layers/chat/backend/operations'
import { toThread } from '../layers/chat/backend/threads'
import { query } from './_generated/server'
import { listAllowed } from './gatehouse'
import { convexReader, defineOperationFunctions, matchesCondition } from './lib'

export const { read, write } = defineOperationFunctions(chatOperations)

/** The one function that browsers call: the first page of the threads that the caller may read, live. */
export const latestThreads = query({
  args: { workspaceId: v.string() },
  async handler(ctx, args) {
    let cursor: string | null = null
    const threads = await listAllowed(ctx, 'workspace.read', 'thread', async (where, { workspaceId }) => {
      const source = readInOneTransaction(convexReader(ctx.db), workspaceId)
      const page = await listWithin(source, { where, allows: thread => matchesCondition(where, thread) }, {})
      cursor = page.cursor
      return page.items
    }, { workspaceId: args.workspaceId })
    return { items: threads.map(toThread), cursor }
  },
})
