// A provider's token outlives an erasure, and its next request would store the same name and address again.
// So each erased identity leaves a mark, which holds a digest, since some issuers use the address as the id.
import type { AccountKey } from '../shared/people'
import { findFirst } from './port'
import type { Reader, Writer } from './port'
import { erasedIdentities } from './tables'

const FNV_OFFSET = BigInt('0xcbf29ce484222325')
const FNV_PRIME = BigInt('0x100000001b3')

/** FNV-1a, which needs no package and no await. A collision grants nothing: it asks a newcomer to confirm their start. */
function digestOf({ provider, providerUserId }: AccountKey): string {
  const bytes = new TextEncoder().encode(JSON.stringify([provider, providerUserId]))
  return bytes.reduce((digest, byte) => BigInt.asUintN(64, (digest ^ BigInt(byte)) * FNV_PRIME), FNV_OFFSET).toString(16)
}

export async function isErasedIdentity(db: Reader, key: AccountKey): Promise<boolean> {
  return await findFirst(db, erasedIdentities.index.by_digest, digestOf(key)) !== null
}

export async function markErasedIdentity(db: Writer, key: AccountKey): Promise<void> {
  if (!await isErasedIdentity(db, key)) await db.insert(erasedIdentities, { digest: digestOf(key) })
}

export async function forgetErasedIdentity(db: Writer, key: AccountKey): Promise<null> {
  const mark = await findFirst(db, erasedIdentities.index.by_digest, digestOf(key))
  if (mark) await db.delete(erasedIdentities, mark.id)
  return null
}
