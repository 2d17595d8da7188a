import { createParser } from 'eventsource-parser'
import { ChatError } from '../chat/error'
import { callOpenRouter, detailOf, refusalOf } from './request'
import type { ErrorBody } from './request'

export interface Turn {
  role: 'user' | 'assistant'
  content: string
}

interface Chunk extends ErrorBody {
  choices?: { delta?: { content?: unknown } }[]
}

/** The pieces of a reply, as they arrive. It ends quietly only after OpenRouter's `[DONE]`. */
export async function* streamReply(
  baseUrl: string,
  key: string,
  body: { model: string, messages: Turn[] },
  signal: AbortSignal,
): AsyncGenerator<string> {
  const response = await callOpenRouter(baseUrl, '/chat/completions', { key, signal, body: { ...body, stream: true } })
  if (!response.ok || !response.body) throw await refusalOf(response)
  // Not piped: a pipe that breaks throws away the text that is still in it.
  const reader = response.body.getReader()
  const decoder = new TextDecoder()
  const events: string[] = []
  const parser = createParser({ onEvent: ({ data }) => events.push(data) })

  try {
    for (;;) {
      const bytes = await reader.read().then(({ value }) => value, () => undefined)
      if (!bytes) throw new ChatError('The connection dropped before the reply was complete.')
      parser.feed(decoder.decode(bytes, { stream: true }))

      for (const data of events.splice(0)) {
        if (data === '[DONE]') return
        // After the headers, a failure can only arrive as an event, under status 200.
        const chunk = parseChunk(data)
        if (chunk.error) throw new ChatError(`The model failed in the middle of its reply.${detailOf(chunk)}`)
        const text = chunk.choices?.[0]?.delta?.content
        if (typeof text === 'string') yield text
      }
    }
  }
  finally {
    reader.cancel().catch(() => {})
  }
}

function parseChunk(data: string): Chunk {
  try {
    return JSON.parse(data || '{}') ?? {}
  }
  catch {
    throw new ChatError('OpenRouter sent a part of the reply that cannot be read.')
  }
}
