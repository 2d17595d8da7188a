// An invitation made before someone's membership ended does not bring them back, whichever address it is for.
// Departures are numbered within a workspace, since two writes can share a millisecond.
import type { UserLabel } from '../shared/people'
import { findFirst } from './port'
import type { Reader, Writer } from './port'
import { departures, members, users } from './tables'
import type { InvitationRow, MemberRow } from './tables'
import { findLabel, requireUser } from './users'

export async function countDepartures(db: Reader, workspaceId: string): Promise<number> {
  const [latest] = await db.list(departures.index.by_workspace, { equal: [workspaceId], order: 'desc' }, 1)
  return latest?.number ?? 0
}

export async function recordDeparture(db: Writer, { workspace_id: workspaceId, user_id: userId }: MemberRow): Promise<void> {
  const number = await countDepartures(db, workspaceId) + 1
  const { display_name: displayName } = await requireUser(db, userId)
  const earlier = await findFirst(db, departures.index.by_user, userId, workspaceId)
  if (earlier) await db.patch(departures, earlier.id, { number, display_name: displayName })
  else await db.insert(departures, { workspace_id: workspaceId, user_id: userId, number, display_name: displayName })
}

export async function hasLeftSince(db: Reader, invitation: InvitationRow, userId: string): Promise<boolean> {
  const departure = await findFirst(db, departures.index.by_user, userId, invitation.workspace_id)
  return departure !== null && departure.number > invitation.departure_count
}

/** A user as a workspace may know them. Of a former member that is the name that they left with, and no address. */
export async function findMemberLabel(db: Reader, workspaceId: string, userId: string): Promise<UserLabel | null> {
  if (!await db.get(users, userId)) return null
  if (await findFirst(db, members.index.by_workspace_user, workspaceId, userId)) return findLabel(db, userId)
  const departure = await findFirst(db, departures.index.by_user, userId, workspaceId)
  return { userId, email: null, emailVerified: false, displayName: departure?.display_name ?? null }
}
