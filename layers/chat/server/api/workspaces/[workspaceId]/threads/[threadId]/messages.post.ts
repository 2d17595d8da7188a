import { defineAuthorizedHandler, err } from 'nuxt-gatehouse/server'
import { z } from 'zod'
import { MAX_BATCH_BYTES, MESSAGES_PER_BATCH } from '../../../../../../shared/batches'
import {
  byteLengthOf, ID_PATTERN, MAX_MESSAGE_BYTES, MAX_MODEL_LENGTH, MAX_PROBLEM_LENGTH, MESSAGE_STATUSES,
} from '../../../../../../shared/chat'
import { useChatStore } from '../../../../../chat-store'
import { writingToThread } from '../../../../../thread-route'

// Half of a surrogate pair is no text that Convex can store.
function text(maxLength: number): z.ZodType<string, string> {
  return z.string().max(maxLength).transform(value => value.replace(/\p{Cs}/gu, '\uFFFD'))
}

const body = z.object({
  messages: z.array(z.object({
    id: z.string().regex(ID_PATTERN),
    role: z.enum(['user', 'assistant']),
    content: text(MAX_BATCH_BYTES),
    status: z.enum(MESSAGE_STATUSES).default('complete'),
    model: text(MAX_MODEL_LENGTH).nullable().default(null),
    problem: text(MAX_PROBLEM_LENGTH).nullable().default(null),
    createdAt: z.number().int().min(0).default(Date.now),
  })).min(1).max(MESSAGES_PER_BATCH),
})

const declaration = { ...writingToThread, body, maxBodyBytes: MAX_BATCH_BYTES } as const

export default defineAuthorizedHandler(declaration, async (_event, { session, actor, params, body }) => {
  const isTooLarge = body.messages.some(({ content }) => byteLengthOf(content) > MAX_MESSAGE_BYTES)
  if (isTooLarge) throw err('ERR_TOO_LARGE', 'A message can be at most 256 KB.')
  const chat = await useChatStore()
  return chat.saveMessages({ actor, workspaceId: session.workspace.id, ...params, ...body })
})
