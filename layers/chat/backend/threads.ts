import { dropShares, err, findFirst, holdsOnRecord, requireMembership, requireOnRecord } from 'nuxt-gatehouse/backend'
import type { Actor, Reader, Stored, Writer } from 'nuxt-gatehouse/backend'
import { MESSAGES_PER_BATCH } from '../shared/batches'
import type { Thread } from '../shared/chat'
import { messages, threads } from './tables'
import type { ThreadRow } from './tables'

export interface ThreadAddress {
  workspaceId: string
  threadId: string
}

export type ThreadWrite = ThreadAddress & { actor: Actor }

/** A thread as a record: what `can()` and policies see. `authorId` is null for one from before format 4. */
export type ThreadRecord = Readonly<Required<Thread> & { workspaceId: string, authorId: string | null }>

export function toRecord(row: ThreadRow): ThreadRecord {
  return {
    id: row.key,
    workspaceId: row.workspace_id,
    authorId: row.author_user_id,
    restricted: row.restricted !== null,
    title: row.title,
    createdAt: row.created_at,
    updatedAt: row.updated_at,
  }
}

export function toThread({ id, title, restricted, createdAt, updatedAt }: ThreadRecord): Thread {
  return { id, title, restricted, createdAt, updatedAt }
}

/** As `requireOnRecord` takes it. */
export function asRecord(row: ThreadRow): { workspaceId: string, kind: 'thread', row: ThreadRecord } {
  return { workspaceId: row.workspace_id, kind: 'thread', row: toRecord(row) }
}

export function findThread(db: Reader, { workspaceId, threadId }: ThreadAddress): Promise<Stored<ThreadRow> | null> {
  return findFirst(db, threads.index.by_key, workspaceId, null, threadId)
}

export async function findThreads(db: Reader, input: { workspaceId: string, threadIds: string[] }): Promise<ThreadRecord[]> {
  const { workspaceId, threadIds } = input
  const rows = await Promise.all(threadIds.map(threadId => findThread(db, { workspaceId, threadId })))
  return rows.filter(row => row !== null).map(toRecord)
}

export async function requireThread(db: Reader, address: ThreadAddress): Promise<Stored<ThreadRow>> {
  const thread = await findThread(db, address)
  if (!thread) throw err('ERR_NOT_FOUND', 'This thread has been deleted, or is not in this workspace.')
  return thread
}

/** The recheck inside a write: the thread may have been made private, or a share ended, since the route's guard. */
export async function requireWritableThread(db: Reader, input: ThreadWrite): Promise<Stored<ThreadRow>> {
  const thread = await requireThread(db, input)
  await requireOnRecord(db, input.actor, 'workspace.write', asRecord(thread))
  return thread
}

export async function createThread(db: Writer, input: ThreadWrite & { title: string }): Promise<Thread> {
  if (await findThread(db, input)) return toThread(toRecord(await requireWritableThread(db, input)))

  const { actor, workspaceId, threadId, title } = input
  await requireMembership(db, actor, workspaceId, 'workspace.write')
  // A share may have landed just after an earlier thread with this id was deleted.
  await dropShares(db, { actor, workspaceId, kind: 'thread', recordId: threadId })
  return toThread(toRecord(await db.insert(threads, {
    workspace_id: workspaceId,
    key: threadId,
    title,
    author_user_id: actor.userId,
    restricted: null,
    deleted_at: null,
    created_at: db.nowMs,
    updated_at: db.nowMs,
  })))
}

export async function renameThread(db: Writer, input: ThreadWrite & { title: string }): Promise<Thread> {
  const thread = await requireWritableThread(db, input)
  await db.patch(threads, thread.id, { title: input.title })
  return toThread(toRecord({ ...thread, title: input.title }))
}

/** Hides it at once; `purgeDeletedThreads` removes its messages. */
export async function deleteThread(db: Writer, input: ThreadWrite): Promise<null> {
  const { actor, workspaceId, threadId } = input
  const thread = await findThread(db, input)
  if (!thread) {
    await requireMembership(db, actor, workspaceId, 'workspace.write')
    return null
  }

  // Being asked to write in a thread is no right to destroy it. That takes managing it, or a role that writes to every open one.
  const acting = await requireOnRecord(db, actor, 'workspace.write', asRecord(thread))
  if (!await holdsOnRecord(db, acting, 'users.manage', asRecord(thread))) {
    if (thread.restricted !== null) throw err('ERR_FORBIDDEN', 'Only a manager of a private thread can delete it.')
    await requireMembership(db, actor, workspaceId, 'workspace.write')
  }
  await db.patch(threads, thread.id, { deleted_at: db.nowMs })
  return dropShares(db, { actor, workspaceId, kind: 'thread', recordId: threadId })
}

/** Removes one batch of a workspace's deleted threads, or with `all` of any of its threads. */
export async function purgeThreads(db: Writer, { workspaceId, all }: { workspaceId: string, all: boolean }): Promise<{ isDone: boolean }> {
  const [thread] = await db.list(threads.index.by_activity, { equal: [workspaceId], from: all ? undefined : 0 }, 1)
  return purgeBatchOf(db, thread)
}

/** Removes one batch of the deleted threads of any workspace. */
export async function purgeDeletedThreads(db: Writer): Promise<{ isDone: boolean }> {
  const [thread] = await db.list(threads.index.by_deletion, { from: 0 }, 1)
  return purgeBatchOf(db, thread)
}

async function purgeBatchOf(db: Writer, thread: Stored<ThreadRow> | undefined): Promise<{ isDone: boolean }> {
  if (!thread) return { isDone: true }
  const batch = await db.list(messages.index.by_thread, { equal: [thread.id] }, MESSAGES_PER_BATCH)
  for (const { id } of batch) await db.delete(messages, id)
  if (batch.length < MESSAGES_PER_BATCH) await db.delete(threads, thread.id)
  return { isDone: false }
}
