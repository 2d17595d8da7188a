import { LRUCache } from 'lru-cache'
import { inEnglish } from '../../../shared/messages/english'
import type { Actor } from '../../../shared/people'
import { createSharedLimit } from './shared-limit'

/** `audited`: a change that stays in the audit log for good. `content`: one that people make all the time, such as saving text. */
export type WriteLimit = 'audited' | 'content'

/** The store counts writes in blocks, so that most writes cost no further call. Each instance may let one block through uncounted. */
const BLOCK_SIZE = 20
const MAX_CALLERS = 50_000
const MINUTE_MS = 60_000

function windowOf(maxWrites: number, windowMs: number): { max: number, windowMs: number } {
  return { max: maxWrites / BLOCK_SIZE, windowMs }
}

const audited = createSharedLimit(inEnglish('limit.changes'), {
  auditedByMinute: windowOf(600, MINUTE_MS),
  auditedByHour: windowOf(3000, 60 * MINUTE_MS),
})
const content = createSharedLimit(inEnglish('limit.writes'), { contentByMinute: windowOf(12_000, MINUTE_MS) })

const SPEND_BLOCK: Record<WriteLimit, (caller: string) => Promise<void>> = {
  audited: caller => audited.spend({ auditedByMinute: caller, auditedByHour: caller }),
  content: caller => content.spend({ contentByMinute: caller }),
}

interface Block {
  used: number
  /** Set while the store is asked for the next one. */
  renewal?: Promise<void>
}

const blocks = new LRUCache<string, Block>({ max: MAX_CALLERS })

/** Counts one write, or throws `ERR_RATE_LIMITED`. */
export async function spendWrite(limit: WriteLimit, { userId, keyId }: Actor): Promise<void> {
  // All of a user's keys count together, since they can make more. A key that runs wild does not stop its maker.
  const caller = `${limit} ${userId} ${keyId === undefined ? 'in person' : 'by key'}`
  const block = blocks.get(caller) ?? { used: 0 }
  blocks.set(caller, block)

  while (block.used >= BLOCK_SIZE) {
    block.renewal ??= SPEND_BLOCK[limit](caller).then(() => void (block.used = 0)).finally(() => block.renewal = undefined)
    await block.renewal
  }
  block.used++
}
