// The store has no joins, so a member's list is merged from the open threads and those that are shared with them.
import type { Condition } from 'nuxt-gatehouse/access'
import { err, invalidCursorError } from 'nuxt-gatehouse/backend'
import type { Page, PageRequest, Reader } from 'nuxt-gatehouse/backend'
import { threads } from './tables'
import { findThreads, toRecord } from './threads'
import type { ThreadRecord } from './threads'

const DEFAULT_PAGE_SIZE = 50
/** Of one call of the store. A Convex function may have at most 1,000 reads under way. */
const ROWS_PER_CALL = 500
/** Reading this many rows in order costs about as much as finding one by its id. */
const ROWS_PER_LOOKUP = 10
/** A Convex transaction may read 32,000 rows in 4,096 ranges, and the member's shares may take 20,000 of the rows. */
const MAX_ROWS_PER_TRANSACTION = 10_000

/** What a member may read. */
export interface Reach {
  /** From `listAllowed`. It says where to look. */
  where: Condition
  /** Has the last word on each thread. */
  allows: (thread: ThreadRecord) => boolean
}

/** The store's two queries, for one workspace. On the server each call is a transaction, so no list meets Convex's read limits. */
export interface ThreadSource {
  list: (request: { restricted: boolean } & Required<PageRequest>) => Promise<Page<ThreadRecord>>
  find: (threadIds: string[]) => Promise<ThreadRecord[]>
}

type Position = Pick<ThreadRecord, 'updatedAt' | 'id'>

/** A cursor names the last thread of its page, so it tells nothing of a hidden one. */
function toPage(newestFirst: ThreadRecord[], limit: number): Page<ThreadRecord> {
  const last = newestFirst.length > limit ? newestFirst[limit - 1] : undefined
  return { items: newestFirst.slice(0, limit), cursor: last ? `${last.updatedAt}.${last.id}` : null }
}

function parseCursor(cursor: string): Position {
  const [, time, id] = /^(\d{1,15})\.([\w-]{1,64})$/.exec(cursor) ?? []
  if (id === undefined) throw invalidCursorError()
  return { updatedAt: Number(time), id }
}

function compareNewestFirst(one: Position, other: Position): number {
  return other.updatedAt - one.updatedAt || Number(other.id > one.id) - Number(other.id < one.id)
}

/** One page of a workspace's open threads, or of its private ones. It judges nobody. */
export async function listThreads(
  db: Reader,
  input: { workspaceId: string, restricted?: boolean } & PageRequest,
): Promise<Page<ThreadRecord>> {
  const { workspaceId, restricted, cursor, limit = DEFAULT_PAGE_SIZE } = input
  const index = threads.index.by_privacy
  const equal = [workspaceId, null, restricted ? 1 : null]
  const after = cursor ? parseCursor(cursor) : undefined
  const asOld = after ? await db.list(index, { equal: [...equal, after.updatedAt], below: after.id, order: 'desc' }, limit + 1) : []
  const missingCount = limit + 1 - asOld.length
  const older = missingCount > 0 ? await db.list(index, { equal, below: after?.updatedAt, order: 'desc' }, missingCount) : []
  return toPage([...asOld, ...older].map(toRecord), limit)
}

/** For a live query, which cannot spread its reads. It fails with a clear error before Convex would stop it. */
export function readInOneTransaction(db: Reader, workspaceId: string): ThreadSource {
  let rowsLeft = MAX_ROWS_PER_TRANSACTION
  function spend(rows: number): void {
    rowsLeft -= rows
    if (rowsLeft < 0) throw err('ERR_LIMIT', 'This list takes too many reads to be live. Use the site\'s routes.')
  }
  return {
    list(request) {
      spend(request.limit)
      return listThreads(db, { workspaceId, ...request })
    },
    find(threadIds) {
      spend(threadIds.length * ROWS_PER_LOOKUP)
      return findThreads(db, { workspaceId, threadIds })
    },
  }
}

/** The only ids that `where` can hold for, among the private threads or the open ones. Null if it does not narrow them. */
function listPossibleIds(where: Condition, restricted: boolean): readonly string[] | null {
  const { $and, $or, id, restricted: privacy } = where as Condition<Pick<ThreadRecord, 'id' | 'restricted'>>
  const idsOf = (part: unknown): readonly string[] | null => listPossibleIds(part as Condition, restricted)
  if ($and) return $and.map(idsOf).find(ids => ids !== null) ?? null
  if ($or) {
    const lists = $or.map(idsOf)
    return lists.includes(null) ? null : lists.flatMap(ids => ids ?? [])
  }
  if (typeof privacy === 'object' && privacy?.$in?.includes(restricted) === false) return []
  return typeof id === 'object' ? id?.$in?.map(String) ?? null : null
}

/** One page of what a member may read, last changed first. Each page but the last is full. */
export async function listWithin(source: ThreadSource, { where, allows }: Reach, request: PageRequest): Promise<Page<ThreadRecord>> {
  const { cursor = null, limit = DEFAULT_PAGE_SIZE } = request
  const after = cursor ? parseCursor(cursor) : undefined
  const found = new Map<string, ThreadRecord>()
  const idsToLookUp = new Set<string>()

  /** Reads in order until it has more than a page. Many shares are soon met that way. Few or old ones are cheaper to look up. */
  async function walk(restricted: boolean): Promise<void> {
    const possibleIds = listPossibleIds(where, restricted)
    let rowsLeft = (possibleIds?.length ?? Infinity) * ROWS_PER_LOOKUP
    let next = cursor
    let count = 0
    for (let size = limit + 1; size <= rowsLeft; size = Math.min(size * 2, ROWS_PER_CALL)) {
      const page = await source.list({ restricted, cursor: next, limit: size })
      count += keep(page.items)
      if (count > limit || page.cursor === null) return
      next = page.cursor
      rowsLeft -= size
    }
    for (const id of possibleIds ?? []) idsToLookUp.add(id)
  }

  function keep(candidates: ThreadRecord[]): number {
    const kept = candidates.filter(thread => (!after || compareNewestFirst(after, thread) < 0) && allows(thread))
    for (const thread of kept) found.set(thread.id, thread)
    return kept.length
  }

  await Promise.all([walk(false), walk(true)])
  const ids = [...idsToLookUp]
  for (let at = 0; at < ids.length; at += ROWS_PER_CALL) keep(await source.find(ids.slice(at, at + ROWS_PER_CALL)))
  return toPage([...found.values()].sort(compareNewestFirst), limit)
}
