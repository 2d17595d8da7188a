import { shallowRef } from 'vue'
import type { Ref } from 'vue'
import { ChatError, ChatRefusal } from '../app/chat/error'
import type { WayOn } from '../app/chat/error'
import type { ChatRepository, Thread } from '../shared/chat'
import type { FindWayOn } from './use-way-on'
import { describeFailure } from '#imports'
import type { explainDenial } from '#imports'

const POLL_INTERVAL_MS = 5000

type Method = 'GET' | 'PUT' | 'POST' | 'PATCH' | 'DELETE'

/** What to offer this user on one thread. */
export interface ThreadAccess {
  writing: Parameters<typeof explainDenial>[0]
  mayShare: boolean
  mayDelete: boolean
  maySetPrivacy: boolean
}

export type OpenedThread = Thread & { access: ThreadAccess }

/** The server's answer about one thread. With neither `thread` nor `refusal`, there is no such thread. */
export interface ThreadAnswer {
  threadId: string
  thread?: OpenedThread
  refusal?: { message: string, isUnshared: boolean, wayOn?: WayOn }
}

export interface WorkspaceRepository extends ChatRepository {
  /** The last answer about the thread that was last asked for. */
  lastAnswer: Readonly<Ref<ThreadAnswer | undefined>>
  createPrivateThread: ChatRepository['createThread']
  setPrivacy: (threadId: string, restricted: boolean) => Promise<void>
}

/** Whether a request was refused because neither the user's role nor a share reaches the thread. */
export function isUnshared(error: unknown): boolean {
  const failure = (error as Error).cause as { data?: { data?: { deniedBy?: string } } } | undefined
  return failure?.data?.data?.deniedBy === 'role'
}

/** The threads of one workspace. It is named in every path, so nothing saved later can land in the one opened next. */
export function createWorkspaceRepository(workspaceId: string, findWayOn: FindWayOn): WorkspaceRepository {
  async function call<Answer>(method: Method, path: string, data?: Record<string, unknown>): Promise<Answer> {
    const url: string = `/api/workspaces/${encodeURIComponent(workspaceId)}/threads${path}`
    try {
      // Every write can be repeated safely.
      return await $fetch(url, { method, [method === 'GET' ? 'query' : 'body']: data, retry: 1, retryDelay: 300 }) as Answer
    }
    catch (cause) {
      const { status, message } = describeFailure(cause)
      throw status === 403 ? new ChatRefusal(message, { cause, wayOn: findWayOn(cause) }) : new ChatError(message, { cause })
    }
  }
  const pathOf = (threadId: string): string => `/${encodeURIComponent(threadId)}`
  const lastAnswer = shallowRef<ThreadAnswer>()
  let lastAskedId: string | undefined

  async function askAbout(threadId: string): Promise<ThreadAnswer> {
    try {
      return { threadId, thread: await call<OpenedThread>('GET', pathOf(threadId)) }
    }
    catch (error) {
      if (error instanceof ChatRefusal) {
        return { threadId, refusal: { message: error.message, isUnshared: isUnshared(error), wayOn: error.wayOn } }
      }
      const { status } = describeFailure((error as Error).cause)
      if (status === 400 || status === 404) return { threadId }
      throw error
    }
  }

  return {
    lastAnswer,
    listThreads: cursor => call('GET', '', { cursor }),
    // A thread that is refused counts as missing, which takes its messages off the screen.
    async getThread(threadId) {
      lastAskedId = threadId
      const answer = await askAbout(threadId)
      if (lastAskedId === threadId) lastAnswer.value = answer
      return answer.thread ?? null
    },
    createThread: ({ id, title }) => call('PUT', pathOf(id), { title }),
    createPrivateThread: ({ id, title }) => call('PUT', `${pathOf(id)}/privacy`, { restricted: true, title }),
    renameThread: (threadId, title) => call('PATCH', pathOf(threadId), { title }),
    setPrivacy: (threadId, restricted) => call('PUT', `${pathOf(threadId)}/privacy`, { restricted }),
    deleteThread: threadId => call('DELETE', pathOf(threadId)),
    listMessages: (threadId, cursor) => call('GET', `${pathOf(threadId)}/messages`, { cursor }),
    saveMessages: (threadId, messages) => call('POST', `${pathOf(threadId)}/messages`, { messages }),
    watch(onChange) {
      const poll = (): unknown => document.hidden || onChange()
      const timer = setInterval(poll, POLL_INTERVAL_MS)
      // A tab that comes back must not go on showing what was unshared while it was hidden.
      document.addEventListener('visibilitychange', poll)
      return () => {
        clearInterval(timer)
        document.removeEventListener('visibilitychange', poll)
      }
    },
  }
}
