import type { H3Event } from 'h3'
import { can } from 'nuxt-gatehouse/server'
import type { AuthenticatedSession, Resource } from 'nuxt-gatehouse/server'
import { z } from 'zod'
import type { ThreadRecord } from '../backend/threads'
import { ID_PATTERN, MAX_TITLE_LENGTH, toTitle } from '../shared/chat'
import { useChatStore } from './chat-store'

export const threadIdSchema = z.string().regex(ID_PATTERN)

const params = z.object({ threadId: threadIdSchema })

/** For a route about a thread that must exist. */
export const aboutThread = { params, record: { kind: 'thread', param: 'threadId' } } as const

export const writingToThread = { ...aboutThread, access: 'workspace.write', writeLimit: 'content' } as const

/** For a write that also succeeds where there is no such thread, such as making it or deleting it again. */
export const writingToThreadId = {
  params,
  access: 'workspace.write',
  writeLimit: 'content',
  resource: async (event: H3Event, session: AuthenticatedSession): Promise<Resource> =>
    asResource(await loadOrForesee(session, event.context.params?.threadId ?? '')),
} as const

export const titleSchema = z.string().trim().min(1)
  .refine(title => [...title].length <= MAX_TITLE_LENGTH, `A title can have at most ${MAX_TITLE_LENGTH} characters.`)
  .transform(toTitle)

export const titleBody = z.object({ title: titleSchema })

export function asResource(thread: ThreadRecord): Resource {
  return { kind: 'thread', attributes: thread }
}

/** The thread with this id, or else the one that the caller would make, so that policies judge a new thread too. */
export async function loadOrForesee({ user, workspace }: AuthenticatedSession, id: string): Promise<ThreadRecord> {
  const chat = await useChatStore()
  const [thread] = ID_PATTERN.test(id) ? await chat.findThreads({ workspaceId: workspace.id, threadIds: [id] }) : []
  const nowMs = Date.now()
  return thread ?? { id, workspaceId: workspace.id, authorId: user.id, restricted: false, title: '', createdAt: nowMs, updatedAt: nowMs }
}

/** Whether the caller's role lets them delete it. Anyone else must manage it. */
export function isDeletableByRole(session: AuthenticatedSession, thread: ThreadRecord): boolean {
  return !thread.restricted && can(session, 'workspace.write').deniedBy !== 'role'
}

export async function isAuthorOfOpen({ user }: AuthenticatedSession, thread: ThreadRecord): Promise<boolean> {
  const { id, workspaceId, restricted, authorId } = thread
  return !restricted && user.id === (authorId ?? await (await useChatStore()).findAuthorId({ workspaceId, threadId: id }))
}
