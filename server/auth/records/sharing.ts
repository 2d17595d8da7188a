// The store compares roles, shares and scopes inside each write. Only the server can ask policies, so it adds these checks before one.
import { getRouterParams } from 'h3'
import type { H3Event } from 'h3'
import { z } from 'zod'
import { can } from '../../../shared/access/can'
import { isWithinReach } from '../../../shared/access/decision'
import type { AccessDecision } from '../../../shared/access/decision'
import { explainDenial } from '../../../shared/access/explain-denial'
import { findKind, permissionsOfShare } from '../../../shared/access/kinds'
import type { Kind, RecordKind, RecordRole, RecordRow } from '../../../shared/access/kinds'
import { askAbout, toRecordId } from '../../../shared/access/records'
import { attachScope, attachShares, scopeOf } from '../../../shared/access/request-scope'
import type { WorkspacePermission } from '../../../shared/access/roles'
import { err } from '../../../shared/errors'
import { parseRecordId } from '../../../shared/fields'
import { idSchema } from '../../../shared/input'
import { inEnglish } from '../../../shared/messages/english'
import type { Actor } from '../../../shared/people'
import type { AuthenticatedSession } from '../../../shared/session'
import type { Grantee, RecordAddress, ShareOffer } from '../../../shared/sharing'
import { denialError, requireSession } from '../guards/require'
import { toHttpError } from '../http/http-error'
import { useStoreMethod } from '../stores/selected'
import { requireRow } from './decide'

export const shareParams = z.object({ kind: idSchema, recordId: z.string().min(1).max(1200) })

export const granteeFields = { userId: idSchema.optional(), groupId: idSchema.optional() }

export function toGrantee({ userId, groupId }: { userId?: string, groupId?: string }): Grantee {
  if (userId !== undefined && groupId === undefined) return { userId }
  if (groupId !== undefined && userId === undefined) return { groupId }
  throw err('ERR_INVALID_INPUT', inEnglish('error.needsGrantee'))
}

export interface SharedRecord {
  kind: Kind
  row: RecordRow
}

/** The record that a share route's path names. */
export async function requireSharedRecord(event: H3Event, session: AuthenticatedSession): Promise<SharedRecord> {
  const { kind: name = '', recordId = '' } = getRouterParams(event, { decode: true })
  const kind = findKind(name)
  if (!kind) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchKind'))
  return { kind, row: await requireRow(session, kind.name, recordId) }
}

/** As if the record were not restricted, which leaves the workspace role, shares, scopes and every policy to say no. */
function decideAsIfOpen(session: AuthenticatedSession, permission: WorkspacePermission, { kind, row }: SharedRecord): AccessDecision {
  const decision = can(session, permission, askAbout(kind.name, row))
  return decision.deniedBy === 'role' ? can(session, permission, askAbout(kind.name, { ...row, restricted: false })) : decision
}

/** Nobody hands out what a policy denies them. Whether they hold it on a restricted record is for the store, which knows of taking over. */
function decideOnGiving(session: AuthenticatedSession, record: SharedRecord, role: string): AccessDecision[] {
  const needed = [record.kind.sharePermission, ...permissionsOfShare(record.kind.name, role)]
  return needed.map(permission => decideAsIfOpen(session, permission, record))
}

export function assertMayGive(session: AuthenticatedSession, record: SharedRecord, role: string): void {
  const denial = decideOnGiving(session, record, role).find(({ allowed }) => !allowed)
  if (denial) throw denialError(denial)
}

const isOwnerInPerson = (session: AuthenticatedSession): boolean => session.role === 'owner' && !session.apiKey

/** Whether the caller lacks the permission, whatever the policies say. */
const isUnheld = ({ deniedBy }: AccessDecision): boolean => deniedBy === 'role' || deniedBy === 'scope'

export function describeOffer(session: AuthenticatedSession, record: SharedRecord): ShareOffer {
  const { kind, row } = record
  const verdicts = [...kind.roles].map(([role, permissions]) => ({
    role,
    denial: decideOnGiving(session, record, role).find(decision => !isWithinReach(decision)),
    lack: permissions.map(permission => can(session, permission, askAbout(kind.name, row))).find(isUnheld),
  }))
  const givableRoles = verdicts.filter(({ denial, lack }) => !denial && !lack).map(({ role }) => role)
  const obstacle = givableRoles.length === 0 ? verdicts[0]?.denial ?? verdicts[0]?.lack : undefined
  return {
    givableRoles,
    obstacle: obstacle ? explainDenial(obstacle) : null,
    lockedRoles: verdicts.filter(({ lack }) => lack).map(({ role }) => role),
    takeoverRoles: verdicts.filter(({ denial, lack }) => isOwnerInPerson(session) && lack && !denial).map(({ role }) => role),
  }
}

/** For seeing and ending shares, which goes on while a workspace is read-only. */
export function assertMayReview(session: AuthenticatedSession, record: SharedRecord): void {
  const { kind, row } = record
  const decision = decideAsIfOpen(session, kind.sharePermission, record)
  if (!decision.allowed && !(decision.deniedBy === 'read-only' && isAllowedButForReadOnly(session, record))) throw denialError(decision)

  // Who a private record is shared with is private too. An owner may look, in order to take it over.
  const permissions = [...kind.roles.values()].flat().concat(kind.sharePermission)
  const decisions = permissions.map(permission => can(session, permission, askAbout(kind.name, row)))
  if (!isOwnerInPerson(session) && decisions.every(isUnheld)) throw denialError(decisions[0]!)
}

function isAllowedButForReadOnly(session: AuthenticatedSession, record: SharedRecord): boolean {
  const scope = scopeOf(session)
  const { 'read-only': _, ...workspacePolicies } = scope.workspacePolicies ?? {}
  const lifted = attachScope({ ...scope, workspacePolicies })
  for (const [kind, shares] of scope.shares ?? []) attachShares(lifted, kind, shares)
  return decideAsIfOpen(lifted, record.kind.sharePermission, record).allowed
}

/** Gives the caller a role on a record that the app has just made for them. It checks nothing but their membership. */
export function shareWithCreator<Name extends RecordKind>(
  event: H3Event,
  record: { kind: Name, id: RecordRow['id'] },
  role: RecordRole<Name>,
): Promise<void> {
  return asCaller(event, record, async input => (await useStoreMethod('shareWithCreator'))({ ...input, role }))
}

/** Call it when a record is deleted, so that no later record with its id inherits its shares. */
export function dropShares(event: H3Event, record: { kind: RecordKind, id: RecordRow['id'] }): Promise<void> {
  return asCaller(event, record, async input => (await useStoreMethod('dropShares'))(input))
}

async function asCaller(
  event: H3Event,
  { kind, id }: { kind: string, id: RecordRow['id'] },
  write: (input: RecordAddress & { actor: Actor }) => Promise<unknown>,
): Promise<void> {
  const { user, workspace, apiKey } = await requireSession(event, { apiKeys: true })
  try {
    await write({ actor: { userId: user.id, keyId: apiKey?.id }, workspaceId: workspace.id, kind, recordId: parseRecordId(toRecordId(id)) })
  }
  catch (error) {
    throw toHttpError(event, error)
  }
}
