import { hasChildren, permissionsOfShare } from '../shared/access/kinds'
import type { Kind } from '../shared/access/kinds'
import { isRestrictedRow } from '../shared/access/records'
import type { HeldShare } from '../shared/access/records'
import { OPERATOR } from '../shared/administration'
import type { AuditState } from '../shared/audit'
import { err } from '../shared/errors'
import { parseKind, parseRecordId, parseRecordRole } from '../shared/fields'
import { inEnglish } from '../shared/messages/english'
import type { Actor } from '../shared/people'
import { MAX_SHARES_PER_RECORD } from '../shared/sharing'
import type { Grantee, RecordAddress, RecordOutline, Share } from '../shared/sharing'
import type { InWorkspace } from '../shared/team'
import { recordAudit } from './audit'
import { requireGroup } from './groups'
import { holds, lacksOnRecordError, listGranteeIdsOf, listHeldOn, listShareRows, requireScopedMembership } from './held-shares'
import { requireMember } from './members'
import type { ActingMembership } from './membership'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { groups, members, shares } from './tables'
import type { ShareRow } from './tables'
import { findLabel } from './users'

type GranteeRef = Pick<ShareRow, 'grantee_type' | 'grantee_id'>
type ShareInput = InWorkspace & Grantee & { record: RecordOutline }

/** Someone about to change a record's shares, and the share that they are changing. */
interface Sharing {
  acting: ActingMembership
  kind: Kind
  address: RecordAddress
  isRestricted: boolean
  held: HeldShare[]
  grantee: GranteeRef
  existing: Stored<ShareRow> | null
}

async function beginSharing(db: Reader, { actor, workspaceId, record, userId, groupId }: ShareInput): Promise<Sharing> {
  const acting = await requireScopedMembership(db, actor, workspaceId)
  const kind = parseKind(record.kind)
  const address = { workspaceId, kind: kind.name, recordId: parseRecordId(record.row.id) }
  const grantee: GranteeRef = userId === undefined
    ? { grantee_type: 'group', grantee_id: (await requireGroup(db, workspaceId, groupId)).id }
    : { grantee_type: 'member', grantee_id: (await requireMember(db, { workspaceId, userId })).member.id }
  const existing = await findShare(db, address, grantee)
  return { acting, kind, address, isRestricted: isRestrictedRow(record.row), held: await listHeldOn(db, acting, record), grantee, existing }
}

function findShare(db: Reader, { workspaceId, kind, recordId }: RecordAddress, grantee: GranteeRef): Promise<Stored<ShareRow> | null> {
  return findFirst(db, shares.index.by_record, workspaceId, kind, recordId, grantee.grantee_id)
}

/** The permission to share may come from the workspace role even on a restricted record. What is handed out may not. */
function requireMayShare({ acting, kind, held }: Sharing): void {
  if (!holds(acting, kind.sharePermission, false, held)) throw lacksOnRecordError(kind.sharePermission)
}

/** Nobody gives a role, or changes a share that has one, with a permission that they lack on the record. */
function findLacking({ acting, kind, held, existing }: Sharing, role: string | null, isRestricted: boolean): Error | undefined {
  const atStake = [role, existing?.role].flatMap(name => name ? permissionsOfShare(kind.name, name) : [])
  const lacking = atStake.find(permission => !holds(acting, permission, isRestricted, held))
  return lacking && lacksOnRecordError(lacking)
}

export async function setShare(db: Writer, input: ShareInput & { role: string }): Promise<Share> {
  const sharing = await beginSharing(db, input)
  const { acting, kind, grantee } = sharing
  const role = parseRecordRole(kind, input.role)
  requireMayShare(sharing)

  // A share on a parent also opens its restricted children, which a workspace role does not.
  const isForSelf = (await listGranteeIdsOf(db, acting)).includes(grantee.grantee_id)
  const lacking = findLacking(sharing, role, sharing.isRestricted || (isForSelf && hasChildren(kind.name)))
  const isOwnerInPerson = acting.member.role === 'owner' && !acting.scopes
  const takesOver = isOwnerInPerson && isForSelf && (grantee.grantee_type === 'member' || !sharing.isRestricted)
  if (lacking && !takesOver) throw lacking

  const action = lacking && sharing.isRestricted ? 'record.taken_over' : 'share.set'
  await writeShare(db, input.actor, sharing.address, grantee, role, action)
  return (await describeShare(db, { ...grantee, role }))!
}

export async function removeShare(db: Writer, input: ShareInput): Promise<null> {
  const sharing = await beginSharing(db, input)
  const { existing, address } = sharing
  // A person needs no permission to give up a share of their own.
  if (input.userId !== input.actor.userId || sharing.acting.scopes) {
    requireMayShare(sharing)
    const lacking = findLacking(sharing, null, sharing.isRestricted)
    if (lacking) throw lacking
  }
  if (!existing) return null
  await auditShare(db, input.actor, address, existing, 'share.removed', { before: existing.role })
  await db.delete(shares, existing.id)
  return null
}

/** For the write that makes a record. It asks only for a membership: the app has judged the rest. */
export async function shareWithCreator(db: Writer, input: InWorkspace & RecordAddress & { role: string }): Promise<null> {
  const { member } = await requireScopedMembership(db, input.actor, input.workspaceId)
  const kind = parseKind(input.kind)
  const address = { workspaceId: input.workspaceId, kind: kind.name, recordId: parseRecordId(input.recordId) }
  const role = parseRecordRole(kind, input.role)
  await writeShare(db, input.actor, address, { grantee_type: 'member', grantee_id: member.id }, role, 'share.set')
  return null
}

/** For a record that is gone. Otherwise the next one with its id would inherit its shares. */
export async function dropShares(db: Writer, { actor, ...address }: RecordAddress & { actor?: Actor }): Promise<null> {
  // A number would match no row, and so leave the shares in place without a sign.
  parseRecordId(address.recordId)
  const rows = await listShareRows(db, address)
  if (rows.length === 0) return null
  await Promise.all(rows.map(({ id }) => db.delete(shares, id)))
  const { workspaceId, kind, recordId } = address
  await recordAudit(db, actor ?? OPERATOR, {
    action: 'record.unshared',
    target: [kind, recordId],
    workspaceId,
    before: { shares: String(rows.length) },
  })
  return null
}

async function writeShare(
  db: Writer,
  actor: Actor,
  address: RecordAddress,
  grantee: GranteeRef,
  role: string,
  action: 'share.set' | 'record.taken_over',
): Promise<void> {
  const existing = await findShare(db, address, grantee)
  if (existing?.role === role) return
  if (existing) {
    await db.patch(shares, existing.id, { role })
  }
  else {
    await makeRoom(db, address)
    await db.insert(shares, {
      workspace_id: address.workspaceId,
      kind: address.kind,
      record_id: address.recordId,
      ...grantee,
      role,
      created_at: db.nowMs,
    })
  }
  await auditShare(db, actor, address, grantee, action, { before: existing?.role, after: role })
}

/** A share that only awaits the sweep gives up its place. */
async function makeRoom(db: Writer, address: RecordAddress): Promise<void> {
  const rows = await listShareRows(db, address)
  if (rows.length < MAX_SHARES_PER_RECORD) return
  const grantees = await Promise.all(rows.map(row => db.get<unknown>(row.grantee_type === 'group' ? groups : members, row.grantee_id)))
  const unswept = rows[grantees.indexOf(null)]
  if (!unswept) throw err('ERR_LIMIT', inEnglish('error.tooManyShares', { max: MAX_SHARES_PER_RECORD }))
  await db.delete(shares, unswept.id)
}

/** The target is the grantee, so that the entry keeps their name, and loses it when they are erased. */
async function auditShare(
  db: Writer,
  actor: Actor,
  { workspaceId, kind, recordId }: RecordAddress,
  grantee: GranteeRef,
  action: 'share.set' | 'share.removed' | 'record.taken_over',
  roles: { before?: string, after?: string },
): Promise<void> {
  const { userId, group } = (await describeShare(db, { ...grantee, role: '' }))!
  function stateWith(role?: string): AuditState | undefined {
    if (role === undefined) return undefined
    return { kind, recordId, role, ...group && { group: group.name } }
  }
  const target: [string, string] = group ? ['group', group.id] : ['user', userId!]
  await recordAudit(db, actor, { action, target, workspaceId, before: stateWith(roles.before), after: stateWith(roles.after) })
}

/** Null if the membership or group has ended. */
async function describeShare(
  db: Reader,
  { grantee_type: type, grantee_id: id, role }: GranteeRef & { role: string },
): Promise<Share | null> {
  if (type === 'group') {
    const group = await db.get(groups, id)
    return group && { role, groupId: id, group: { id, name: group.name } }
  }
  const user = await findLabel(db, (await db.get(members, id))?.user_id ?? null)
  return user && { role, userId: user.userId, user }
}

export async function listShares(db: Reader, address: RecordAddress): Promise<Share[]> {
  const rows = (await listShareRows(db, address)).sort((a, b) => a.created_at - b.created_at)
  return (await Promise.all(rows.map(row => describeShare(db, row)))).filter(share => share !== null)
}
