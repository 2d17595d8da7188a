import * as z from 'zod/mini'
import {
  byteLengthOf, ID_PATTERN, MAX_MESSAGE_BYTES, MAX_MODEL_LENGTH, MAX_PROBLEM_LENGTH, MESSAGE_STATUSES, toTitle,
} from '../../shared/chat'
import type { Message, Thread } from '../../shared/chat'
import { ChatError } from './error'

const FORMAT = 'gatehouse-chat'
const VERSION = 1
const LATEST_TIME_MS = 8.64e15

/** Its messages are oldest first. */
export type ThreadBackup = Thread & { messages: Omit<Message, 'author'>[] }

const text = z.string('must be text')
const id = text.check(z.regex(ID_PATTERN, 'must be 1 to 64 letters, digits, hyphens or underscores'))
const time = z.number('must be a number of milliseconds since 1970')
  .check(z.refine(ms => Number.isInteger(ms) && ms >= 0 && ms <= LATEST_TIME_MS, 'must be a whole number of milliseconds since 1970'))
const optionalText = (maxLength: number): z.ZodMiniType<string | null> =>
  z.pipe(z.nullish(text), z.transform(value => value?.slice(0, maxLength) ?? null))

function listOf<Item extends { id: string }>(item: z.ZodMiniType<Item>): z.ZodMiniType<Item[]> {
  const hasUniqueIds = (items: Item[]): boolean => new Set(items.map(({ id }) => id)).size === items.length
  return z.array(item, 'must be a list').check(z.refine(hasUniqueIds, 'holds the same id twice'))
}

const threadsSchema = listOf(z.object({
  id,
  title: z.pipe(text, z.transform(toTitle)),
  createdAt: time,
  updatedAt: time,
  messages: listOf(z.object({
    id,
    role: z.enum(['user', 'assistant'], 'must be "user" or "assistant"'),
    content: text.check(z.refine(content => byteLengthOf(content) <= MAX_MESSAGE_BYTES, 'is larger than 256 KB')),
    status: z.enum(MESSAGE_STATUSES, `must be one of ${MESSAGE_STATUSES.join(', ')}`),
    model: optionalText(MAX_MODEL_LENGTH),
    problem: optionalText(MAX_PROBLEM_LENGTH),
    createdAt: time,
  }, 'must be a message')),
}, 'must be a thread'))

/** One thread a line, so that no single string has to hold them all. */
export function writeBackup(threads: ThreadBackup[]): Blob {
  const lines = threads.map((thread, index) => `${index ? ',' : ''}\n${JSON.stringify(thread)}`)
  return new Blob([`{"format":"${FORMAT}","version":${VERSION},"threads":[`, ...lines, '\n]}\n'], { type: 'application/json' })
}

/** Every thread of the file, or a `ChatError` that names its first fault. */
export function parseBackup(bytes: Uint8Array): ThreadBackup[] {
  const { format, version, threads } = (parseJson(decode(bytes)) ?? {}) as Record<string, unknown>
  if (format !== FORMAT) throw refusal(`it is not an export of this chat ("format" must be "${FORMAT}")`)
  if (typeof version === 'number' && version > VERSION) {
    throw refusal(`it has format version ${version}, and this app reads version ${VERSION}. Update the app`)
  }
  if (version !== VERSION) throw refusal(`"version" must be the number ${VERSION}`)

  const result = threadsSchema.safeParse(threads)
  if (result.success) return result.data
  const { path, message } = result.error.issues[0]!
  throw refusal(`${z.core.toDotPath(['threads', ...path])} ${message}`)
}

/** JSON starts with an ASCII character, so UTF-16 without a byte-order mark shows in a zero byte. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes
  const encoding = first === 0 || first === 0xFE ? 'utf-16be' : second === 0 || first === 0xFF ? 'utf-16le' : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  }
  catch (error) {
    if (error instanceof TypeError) throw refusal('it is not UTF-8 or UTF-16 text. If an editor saved it, save it again as UTF-8')
    throw refusal('it is too large for this browser')
  }
}

function parseJson(source: string): unknown {
  if (!source.trim()) throw refusal('it is empty')
  try {
    return JSON.parse(source.trim())
  }
  catch (error) {
    throw refusal(`it is not valid JSON, or was cut short (${(error as Error).message})`)
  }
}

function refusal(cause: string): ChatError {
  return new ChatError(`The file was not imported: ${cause}.`)
}
