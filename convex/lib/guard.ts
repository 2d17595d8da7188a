import type { Auth, GenericDatabaseReader, GenericDataModel } from 'convex/server'
import { holdsOnRecord, lacksOnRecordError, requireScopedMembership } from '../../domain/held-shares'
import { findMembership, requireMembership } from '../../domain/membership'
import type { ActingMembership } from '../../domain/membership'
import type { Reader } from '../../domain/port'
import type { Condition } from '../../shared/access/conditions'
import { findKind } from '../../shared/access/kinds'
import type { RecordKind, RecordRow } from '../../shared/access/kinds'
import { matchesCondition } from '../../shared/access/matches'
import type { Role, WorkspacePermission } from '../../shared/access/roles'
import { authError, err } from '../../shared/errors'
import { parseKind } from '../../shared/fields'
import { inEnglish } from '../../shared/messages/english'
import { reportError } from '../../shared/report'
import { keepingErrorCodes } from './functions'
import { convexReader } from './port'
import { chooseWorkspace, readToken, requireConditions } from './token'
import type { Token } from './token'

export interface GuardedContext<Model extends GenericDataModel> {
  auth: Auth
  db: GenericDatabaseReader<Model>
}

export interface Caller {
  userId: string
  workspaceId: string
  role: Role
}

/** A row as the server's `load` gives it, or a document, whose `_id` is then its id. */
export type RecordDocument = RecordRow | (Omit<RecordRow, 'id'> & { readonly _id: string })

type Row = Readonly<Record<string, unknown>>

/**
 * Guards an app's own query or mutation. The token must list the permission, so the server's filters count,
 * and the caller's membership must allow it now, so a demotion does not wait for the token to end.
 * Pass `workspaceId` for a document or argument that names one. Throws a `ConvexError` with a `code`.
 */
export function requireCan<Model extends GenericDataModel>(
  ctx: GuardedContext<Model>,
  permission: WorkspacePermission,
  resource?: { workspaceId?: string },
): Promise<Caller>
/**
 * Guards one record, by the live role and shares, and by what the policies left in the token.
 * `row` is believed, so read it from the database. Null and another workspace's row are both `ERR_NOT_FOUND`.
 */
export function requireCan<Model extends GenericDataModel, Document extends RecordDocument>(
  ctx: GuardedContext<Model>,
  permission: WorkspacePermission,
  kind: RecordKind,
  row: Document | null,
): Promise<Caller>
export function requireCan(
  ctx: GuardedContext<GenericDataModel>,
  permission: WorkspacePermission,
  about: string | { workspaceId?: string } = {},
  row?: RecordDocument | null,
): Promise<Caller> {
  return keepingErrorCodes(async () => {
    const db = convexReader(ctx.db)
    const token = await readToken(db, ctx.auth)
    // The row is an argument of its own. Functions pass their `args` as the resource, and a caller could put a row of their choice there.
    const acting = typeof about === 'string'
      ? await requireOnRow(db, token, permission, about, row ? toRow(row) : null)
      : await requireInWorkspace(db, token, permission, about)
    return toCaller(acting)
  })
}

function requireInWorkspace(
  db: Reader,
  token: Token,
  permission: string,
  resource: { workspaceId?: string, kind?: string },
): Promise<ActingMembership> {
  // Or the workspace role would answer a question that was meant for a record.
  if (resource.kind !== undefined && findKind(resource.kind)) {
    throw err('ERR_INVALID_INPUT', `For a record, call requireCan(ctx, permission, '${resource.kind}', row). `
      + 'Otherwise pass only { workspaceId }.')
  }
  const workspaceId = chooseWorkspace(token, resource.workspaceId)
  if (token.claims && !token.claims.permissions.includes(permission)) throw err('ERR_FORBIDDEN', `This token does not allow ${permission}.`)
  // Spelt out, since a missing permission would ask for membership alone.
  return requireMembership(db, token.actor, workspaceId, String(permission) as WorkspacePermission)
}

async function requireOnRow(
  db: Reader,
  token: Token,
  permission: WorkspacePermission,
  kindName: string,
  row: Row | null,
): Promise<ActingMembership> {
  const kind = parseKind(kindName)
  if (!row || !await isInReach(db, token, row.workspaceId)) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchRecord'))

  const acting = await requireScopedMembership(db, token.actor, row.workspaceId as string)
  const conditions = requireConditions(token, acting, permission, kind)
  if (!await holdsOnRecord(db, acting, permission, { kind: kind.name, row })) throw lacksOnRecordError(permission)
  if (!meetsAll(conditions, row)) throw err('ERR_FORBIDDEN', `A policy does not allow ${permission} on this ${kind.name}.`)
  return acting
}

/** Whoever has left a workspace learns no more than a stranger of which records it has. */
async function isInReach(db: Reader, { actor, claims }: Token, workspaceId: unknown): Promise<boolean> {
  if (typeof workspaceId !== 'string' || (claims && claims.workspaceId !== workspaceId)) return false
  return await findMembership(db, actor.userId, workspaceId) !== null
}

export function toCaller({ user, workspace, member }: ActingMembership): Caller {
  return { userId: user.id, workspaceId: workspace.id, role: member.role }
}

export function toRow(document: RecordDocument): Row {
  const row = document as Row
  return row.id === undefined ? { ...row, id: row._id } : row
}

/** As on the server, a field that the row lacks denies, and is reported. */
export function meetsAll(conditions: Condition[], row: Row): boolean {
  try {
    return matchesCondition({ $and: conditions }, row)
  }
  catch (cause) {
    reportError(authError('filter', 'A policy\'s condition cannot be applied to a record, so it was denied.', cause))
    return false
  }
}
