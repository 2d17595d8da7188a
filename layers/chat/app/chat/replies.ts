import { shallowReactive } from 'vue'
import { byteLengthOf, MAX_MESSAGE_BYTES, MAX_PROBLEM_LENGTH } from '../../shared/chat'
import type { Message } from '../../shared/chat'
import type { Model } from '../openrouter/models'
import { streamReply } from '../openrouter/stream'
import { ChatError, explain } from './error'
import { readHistory } from './history'
import { createId } from './scope'
import type { ChatScope } from './scope'

/** A reply that this tab is receiving, or could not save. */
export interface LiveReply {
  readonly id: string
  readonly scope: ChatScope
  readonly threadId: string
  message: Message
  /** Why it is only in this tab's memory. */
  saveProblem: string | null
  stop: () => void
  save: () => Promise<void>
}

export interface ModelAccess {
  baseUrl: string
  key: string
  model: Model
}

const SAVE_INTERVAL_MS = 400

/** Outside any component: a reply goes on, into the scope where it began, whatever the user opens meanwhile. */
export const liveReplies = shallowReactive(new Set<LiveReply>())

const savedListeners = new Set<(reply: LiveReply) => void>()

export function onReplySaved(listener: (reply: LiveReply) => void): () => void {
  savedListeners.add(listener)
  return () => void savedListeners.delete(listener)
}

export function dropReplies(isDoomed: (reply: LiveReply) => boolean): void {
  for (const reply of [...liveReplies].filter(isDoomed)) {
    liveReplies.delete(reply)
    reply.stop()
  }
}

export async function startReply(scope: ChatScope, threadId: string, access: ModelAccess): Promise<void> {
  const id = createId()
  const stopping = new AbortController()
  let saving = Promise.resolve()
  let saved: Message | undefined

  async function saveLatest(): Promise<void> {
    const { message } = reply
    if (message === saved || !liveReplies.has(reply)) return
    try {
      await scope.repository.saveMessages(threadId, [message])
      saved = message
      reply.saveProblem = null
      if (message.status === 'streaming') return
      savedListeners.forEach(listener => listener(reply))
      liveReplies.delete(reply)
    }
    catch (error) {
      reply.saveProblem = explain(error)
    }
  }

  const reply: LiveReply = shallowReactive({
    id,
    scope,
    threadId,
    message: { id, role: 'assistant', content: '', status: 'streaming', model: access.model.id, problem: null, createdAt: Date.now() },
    saveProblem: null,
    stop: () => stopping.abort(),
    // One at a time, so that an older text never lands after a newer one.
    save: () => saving = saving.then(saveLatest),
  })
  liveReplies.add(reply)

  // Saved as it grows, so that a reload loses at most a moment of it.
  const timer = setInterval(reply.save, SAVE_INTERVAL_MS)
  addEventListener('pagehide', reply.save)
  const ending = await receive(reply, access, stopping.signal).then(
    (): Partial<Message> => ({ status: 'complete' }),
    (error): Partial<Message> => stopping.signal.aborted
      ? { status: 'stopped' }
      : { status: 'failed', problem: explain(error).slice(0, MAX_PROBLEM_LENGTH) },
  )
  clearInterval(timer)
  removeEventListener('pagehide', reply.save)
  reply.message = { ...reply.message, ...ending }
  await reply.save()
}

async function receive(reply: LiveReply, { baseUrl, key, model }: ModelAccess, signal: AbortSignal): Promise<void> {
  const messages = await readHistory(reply.scope.repository, reply.threadId, model.contextTokens)
  let bytes = 0
  for await (const text of streamReply(baseUrl, key, { model: model.id, messages }, signal)) {
    const isFirst = bytes === 0
    bytes += byteLengthOf(text)
    if (bytes > MAX_MESSAGE_BYTES) throw new ChatError('The reply passed 256 KB, the most that a message can hold, and was cut off.')
    reply.message = { ...reply.message, content: reply.message.content + text }
    if (isFirst) void reply.save()
  }
  if (bytes === 0) throw new ChatError('The model sent an empty reply.')
}
