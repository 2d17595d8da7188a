import { MAX_BATCH_BYTES, MESSAGES_PER_BATCH } from '../shared/batches'
import { byteLengthOf } from '../shared/chat'
import type { ChatPage, ChatRepository, Message } from '../shared/chat'
import { readItems } from '../shared/pages'
import { isUnshared } from './repository'

async function readOldestFirst<Item>(readPage: (cursor: string | null) => Promise<ChatPage<Item>>): Promise<Item[]> {
  const items: Item[] = []
  for await (const item of readItems(readPage)) items.push(item)
  return items.reverse()
}

function* inBatches(messages: Message[]): Generator<Message[]> {
  let batch: Message[] = []
  let bytes = 0
  for (const message of messages) {
    const size = byteLengthOf(JSON.stringify(message))
    if (batch.length === MESSAGES_PER_BATCH || (batch.length > 0 && bytes + size > MAX_BATCH_BYTES / 2)) {
      yield batch
      batch = []
      bytes = 0
    }
    batch.push(message)
    bytes += size
  }
  if (batch.length > 0) yield batch
}

export interface CopyProgress {
  copied: number
  /** Threads whose earlier copy is now closed to this user. */
  refused: number
  total: number
}

/** Copies keep their ids, so a second run adds only what is missing. The originals stay. */
export async function copyThreads(from: ChatRepository, to: ChatRepository, onProgress: (progress: CopyProgress) => void): Promise<void> {
  const threads = await readOldestFirst(from.listThreads)
  const progress = { copied: 0, refused: 0, total: threads.length }
  for (const thread of threads) {
    onProgress({ ...progress })
    try {
      await to.createThread(thread)
    }
    catch (error) {
      if (!isUnshared(error)) throw error
      progress.refused++
      continue
    }
    const messages = await readOldestFirst(cursor => from.listMessages(thread.id, cursor))
    for (const batch of inBatches(messages)) await to.saveMessages(thread.id, batch)
    progress.copied++
  }
  onProgress(progress)
}
