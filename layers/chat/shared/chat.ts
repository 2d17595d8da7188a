export const MAX_MESSAGE_BYTES = 256 * 1024
export const MAX_TITLE_LENGTH = 100
export const MAX_MODEL_LENGTH = 200
export const MAX_PROBLEM_LENGTH = 500
/** Ids are made in the browser, so that any write can be repeated safely. */
export const ID_PATTERN = /^[\w-]{1,64}$/

/** `streaming` is also what a reply stays in when its tab closes. Every other status is final. */
export const MESSAGE_STATUSES = ['complete', 'streaming', 'stopped', 'failed'] as const

/** Times are milliseconds since 1970. */
export interface Thread {
  id: string
  title: string
  createdAt: number
  updatedAt: number
  /** In a workspace: whether it is private. The server sets it. */
  restricted?: boolean
}

export interface Message {
  id: string
  role: 'user' | 'assistant'
  content: string
  status: typeof MESSAGE_STATUSES[number]
  model: string | null
  /** Why a reply failed. */
  problem: string | null
  createdAt: number
  /** In a workspace: who wrote it, or asked for it. The server sets it. */
  author?: { userId: string, name: string }
}

export interface ChatPage<Item> {
  items: Item[]
  cursor: string | null
}

/** Where a chat is kept: this browser, or one workspace. It rejects with a `ChatError`. */
export interface ChatRepository {
  /** Last changed first. */
  listThreads: (cursor: string | null) => Promise<ChatPage<Thread>>
  getThread: (threadId: string) => Promise<Thread | null>
  /** Does nothing if the id exists. */
  createThread: (thread: Pick<Thread, 'id' | 'title'>) => Promise<void>
  renameThread: (threadId: string, title: string) => Promise<void>
  deleteThread: (threadId: string) => Promise<void>
  /** Newest first. */
  listMessages: (threadId: string, cursor: string | null) => Promise<ChatPage<Message>>
  /** Appends those with a new id, and updates those that are still streaming. */
  saveMessages: (threadId: string, messages: Message[]) => Promise<void>
  /** Calls `onChange` when someone else may have changed something. Returns a disposer. */
  watch: (onChange: () => void) => () => void
}

export function byteLengthOf(text: string): number {
  return new TextEncoder().encode(text).length
}

/** One line of at most 100 characters. */
export function toTitle(text: string): string {
  const line = text.slice(0, 10 * MAX_TITLE_LENGTH).replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ').trim()
  return [...line].slice(0, MAX_TITLE_LENGTH).join('').trim() || 'Untitled'
}
