// Who was last seen with a second factor. It tells a workspace whom a policy would stop, and never admits a request.
import { changesSecondFactor } from '../shared/assurance'
import type { MemberWithoutSecondFactor, Sighting } from '../shared/assurance'
import type { Page, PageRequest } from '../shared/page'
import { listKeysOf } from './api-keys'
import { readPage } from './paging'
import type { Reader, Writer } from './port'
import { members, users } from './tables'
import type { MemberRow } from './tables'
import { labelOf, requireUser, statusOf } from './users'

/** Each may have 100 keys, and a transaction on Convex reads only so many rows. */
const MEMBERS_PER_READ = 100

export async function recordSecondFactor(db: Writer, { userId, ...sighting }: Sighting & { userId: string }): Promise<null> {
  const user = await requireUser(db, userId)
  if (user.erased_at !== null || !changesSecondFactor(user.second_factor_since ?? undefined, sighting, db.nowMs)) return null
  await db.patch(users, userId, { second_factor_since: sighting.hasSecondFactor ? db.nowMs : null })
  return null
}

export function listWithoutSecondFactor(
  db: Reader,
  { workspaceId, nowMs, cursor, limit = MEMBERS_PER_READ }: { workspaceId: string, nowMs: number } & PageRequest,
): Promise<Page<MemberWithoutSecondFactor>> {
  const page = { cursor, limit: Math.min(limit, MEMBERS_PER_READ) }
  return readPage(db, members.index.by_workspace, { equal: [workspaceId] }, page, member => describeIfAffected(db, member, nowMs))
}

async function describeIfAffected(db: Reader, member: MemberRow, nowMs: number): Promise<MemberWithoutSecondFactor | null> {
  const user = await requireUser(db, member.user_id)
  if (statusOf(user) !== 'active') return null
  const liveKeys = (await listKeysOf(db, member)).filter(key => key.expires_at === null || key.expires_at > nowMs)
  const keyCount = liveKeys.filter(key => key.has_second_factor === 0).length
  const hasSecondFactor = user.second_factor_since !== null
  return hasSecondFactor && keyCount === 0 ? null : { ...await labelOf(db, user), hasSecondFactor, keyCount }
}
