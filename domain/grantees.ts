// A grantee is a membership or a group. Its shares end with its own row, so what is removed here afterwards is only litter.
import { permissionsOfShare } from '../shared/access/kinds'
import { err } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import { MAX_GROUPS_PER_MEMBER } from '../shared/sharing'
import { creationOrder, findFirst } from './port'
import type { Index, Reader, Stored, Writer } from './port'
import { endedGrantees, groupPlaces, groups, members, shares } from './tables'
import type { MemberRow } from './tables'

/** Each row costs Postgres two round trips, and the whole write has one deadline. */
const SWEEP_BATCH_SIZE = 100
/** Each takes three of the 4,096 reads of a Convex transaction. */
const MAX_SHARES_MERGED = 1000
/** Every index that starts with a grantee's id. */
const GRANTEE_ROWS: Index<unknown>[] = [shares.index.by_grantee, groupPlaces.index.by_member, groupPlaces.index.by_group]

export async function listGroupIdsOf(db: Reader, memberId: string): Promise<string[]> {
  const places = await db.list(groupPlaces.index.by_member, { equal: [memberId] }, MAX_GROUPS_PER_MEMBER)
  const found = await Promise.all(places.map(place => db.get(groups, place.group_id)))
  return found.flatMap(group => group ? [group.id] : [])
}

/** False if the member is in the group already. */
export async function givePlace(db: Writer, member: Stored<MemberRow>, groupId: string): Promise<boolean> {
  const places = await db.list(groupPlaces.index.by_member, { equal: [member.id] }, MAX_GROUPS_PER_MEMBER)
  if (places.some(place => place.group_id === groupId)) return false
  if (places.length >= MAX_GROUPS_PER_MEMBER) {
    const groupIds = await listGroupIdsOf(db, member.id)
    const unswept = places.find(place => !groupIds.includes(place.group_id))
    if (!unswept) throw err('ERR_LIMIT', inEnglish('error.tooManyGroupPlaces', { max: MAX_GROUPS_PER_MEMBER }))
    await db.delete(groupPlaces, unswept.id)
  }
  await db.insert(groupPlaces, { workspace_id: member.workspace_id, group_id: groupId, member_id: member.id })
  return true
}

/** For one person's two memberships of a workspace. `into` gains the places and shares of `from`, which ends. */
export async function mergeMembers(db: Writer, from: Stored<MemberRow>, into: Stored<MemberRow>): Promise<void> {
  for (const groupId of await listGroupIdsOf(db, from.id)) await givePlace(db, into, groupId)

  const moving = await db.list(shares.index.by_grantee, { equal: [from.id] }, MAX_SHARES_MERGED + 1)
  if (moving.length > MAX_SHARES_MERGED) {
    throw err('ERR_LIMIT', inEnglish('error.tooManySharesToMove', { max: MAX_SHARES_MERGED }))
  }
  for (const { id, kind, record_id: recordId, role } of moving) {
    const held = await findFirst(db, shares.index.by_record, into.workspace_id, kind, recordId, into.id)
    const addsNothing = held && permissionsOfShare(kind, role).every(permission => permissionsOfShare(kind, held.role).includes(permission))
    if (addsNothing) continue
    if (held) await db.patch(shares, held.id, { role })
    else await db.patch(shares, id, { grantee_id: into.id })
  }
  await deleteMember(db, from)
}

/** The one way to delete a membership. */
export async function deleteMember(db: Writer, member: Stored<MemberRow>): Promise<void> {
  await db.delete(members, member.id)
  await leaveForSweep(db, member.id)
}

export async function leaveForSweep(db: Writer, granteeId: string): Promise<void> {
  for (const index of GRANTEE_ROWS) {
    if (await findFirst(db, index, granteeId)) return void await db.insert(endedGrantees, { grantee_id: granteeId })
  }
}

export async function sweepShares(db: Writer): Promise<{ isDone: boolean }> {
  const ended = await findFirst(db, creationOrder(endedGrantees))
  if (!ended) return { isDone: true }
  for (const index of GRANTEE_ROWS) {
    const rows = await db.list(index, { equal: [ended.grantee_id] }, SWEEP_BATCH_SIZE)
    for (const { id } of rows) await db.delete(index.table, id)
    if (rows.length === SWEEP_BATCH_SIZE) return { isDone: false }
  }
  await db.delete(endedGrantees, ended.id)
  return { isDone: false }
}
