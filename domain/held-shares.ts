// What a member holds through shares: read whole for the server's cache, and record by record for a write's own recheck.
import { roleGives } from '../shared/access/own-roles'
import { isRestrictedRow, listSources, shareGives } from '../shared/access/records'
import type { HeldShare } from '../shared/access/records'
import type { WorkspacePermission } from '../shared/access/roles'
import { err, needsPersonError } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import type { Actor } from '../shared/people'
import { MAX_SHARES_LISTED, MAX_SHARES_PER_RECORD } from '../shared/sharing'
import type { MemberShares, RecordAddress, RecordOutline } from '../shared/sharing'
import { listGroupIdsOf } from './grantees'
import { findMembership, requireKeyScopes, requireMembership, roleOf } from './membership'
import type { ActingMembership, Membership } from './membership'
import type { Reader, Stored } from './port'
import { shares } from './tables'
import type { ShareRow } from './tables'

/** A row with its kind. Only its id, `restricted`, its parents and any `workspaceId` are read. */
export interface KindAndRow {
  kind: string
  row: Readonly<Record<string, unknown>>
}

const NO_SHARES: MemberShares = { granteeIds: [], batches: [], isComplete: true }

export function listShareRows(db: Reader, { workspaceId, kind, recordId }: RecordAddress): Promise<Stored<ShareRow>[]> {
  return db.list(shares.index.by_record, { equal: [workspaceId, kind, recordId] }, MAX_SHARES_PER_RECORD)
}

export async function listGranteeIdsOf(db: Reader, { member }: Membership): Promise<string[]> {
  return [member.id, ...await listGroupIdsOf(db, member.id)]
}

function toHeld({ kind, record_id: recordId, role, grantee_type: type, grantee_id: granteeId }: ShareRow): HeldShare {
  return { kind, recordId, role, groupId: type === 'group' ? granteeId : null }
}

export async function listHeldOn(db: Reader, membership: Membership, { kind, row }: KindAndRow): Promise<HeldShare[]> {
  const granteeIds = await listGranteeIdsOf(db, membership)
  const workspaceId = membership.workspace.id
  const lists = await Promise.all(listSources(kind, row).map(source => listShareRows(db, { ...source, workspaceId })))
  return lists.flat().filter(share => granteeIds.includes(share.grantee_id)).map(toHeld)
}

/** The roles' and shares' part of `can()`, with a key's scopes. `held` comes from `listHeldOn`. */
export function holds(acting: ActingMembership, permission: WorkspacePermission, isRestricted: boolean, held: HeldShare[]): boolean {
  if (acting.scopes && !acting.scopes.includes(permission)) return false
  return (!isRestricted && roleGives(roleOf(acting), permission)) || held.some(share => shareGives(share, permission))
}

export async function holdsOnRecord(
  db: Reader,
  acting: ActingMembership,
  permission: WorkspacePermission,
  record: KindAndRow,
): Promise<boolean> {
  const { workspaceId: home = acting.workspace.id } = record.row
  if (home !== acting.workspace.id) return false
  const isRestricted = isRestrictedRow(record.row)
  return holds(acting, permission, isRestricted, []) || holds(acting, permission, isRestricted, await listHeldOn(db, acting, record))
}

/** As `requireMembership`, for a write to one record: the share that `can()` saw may have ended since. */
export async function requireOnRecord(
  db: Reader,
  actor: Actor,
  permission: WorkspacePermission,
  record: KindAndRow & { workspaceId: string },
): Promise<ActingMembership> {
  const acting = await requireScopedMembership(db, actor, record.workspaceId)
  if (acting.scopes && !acting.scopes.includes(permission)) throw needsPersonError()
  if (!await holdsOnRecord(db, acting, permission, record)) throw lacksOnRecordError(permission)
  return acting
}

/** A membership that asks for no permission, and yet takes a key. The caller must check the key's scopes. */
export async function requireScopedMembership(db: Reader, actor: Actor, workspaceId: string): Promise<ActingMembership> {
  const acting = await requireMembership(db, { userId: actor.userId }, workspaceId)
  return actor.keyId === undefined ? acting : { ...acting, scopes: await requireKeyScopes(db, actor.keyId, workspaceId) }
}

export function lacksOnRecordError(permission: WorkspacePermission): Error {
  return err('ERR_FORBIDDEN', inEnglish('denial.record', { permission }), { tags: { permission, deniedBy: 'role' } })
}

export async function readMemberShares(
  db: Reader,
  { workspaceId, userId, kind }: { workspaceId: string, userId: string, kind: string },
): Promise<MemberShares> {
  const membership = await findMembership(db, userId, workspaceId)
  if (!membership) return NO_SHARES
  const granteeIds = await listGranteeIdsOf(db, membership)
  const held = await listHeldOfKinds(db, granteeIds, [kind])
  return { granteeIds, batches: toBatches(held ?? []), isComplete: held !== null }
}

/** Null if they are more than a list may have. */
export async function listHeldOfKinds(db: Reader, granteeIds: string[], kinds: string[]): Promise<HeldShare[] | null> {
  let rows: ShareRow[] = []
  for (const equal of granteeIds.flatMap(granteeId => kinds.map(kind => [granteeId, kind]))) {
    rows = rows.concat(await db.list(shares.index.by_grantee, { equal }, MAX_SHARES_LISTED + 1 - rows.length))
    if (rows.length > MAX_SHARES_LISTED) return null
  }
  return rows.map(toHeld)
}

export async function readMemberSharesOn(
  db: Reader,
  { workspaceId, userId, record }: { workspaceId: string, userId: string, record: RecordOutline },
): Promise<MemberShares> {
  const membership = await findMembership(db, userId, workspaceId)
  return membership ? { ...NO_SHARES, batches: toBatches(await listHeldOn(db, membership, record)) } : NO_SHARES
}

function toBatches(held: HeldShare[]): MemberShares['batches'] {
  const batches = new Map<string, MemberShares['batches'][number]>()
  for (const { kind, role, groupId, recordId } of held) {
    const key = `${kind} ${role} ${groupId}`
    const batch = batches.get(key)
    if (batch) batch.recordIds += `\n${recordId}`
    else batches.set(key, { kind, role, groupId, recordIds: recordId })
  }
  return [...batches.values()]
}
