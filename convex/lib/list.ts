import type { GenericDataModel } from 'convex/server'
import { holds, listGranteeIdsOf, listHeldOfKinds, requireScopedMembership } from '../../domain/held-shares'
import { roleOf } from '../../domain/membership'
import type { Membership } from '../../domain/membership'
import type { Reader } from '../../domain/port'
import type { Condition } from '../../shared/access/conditions'
import type { Kind, RecordKind } from '../../shared/access/kinds'
import { toListCondition } from '../../shared/access/list-condition'
import { isRestrictedRow, listSharesOn } from '../../shared/access/records'
import type { HeldShare, HeldShares } from '../../shared/access/records'
import type { WorkspacePermission } from '../../shared/access/roles'
import { err } from '../../shared/errors'
import { parseKind } from '../../shared/fields'
import { inEnglish } from '../../shared/messages/english'
import { MAX_SHARES_LISTED } from '../../shared/sharing'
import { keepingErrorCodes } from './functions'
import { meetsAll, toCaller, toRow } from './guard'
import type { Caller, GuardedContext, RecordDocument } from './guard'
import { convexReader } from './port'
import { chooseWorkspace, readToken, requireConditions } from './token'

/** A list, or a Convex query that has not been run. */
type Rows<Row> = Iterable<Row> | AsyncIterable<Row>

export interface ListOptions {
  /** Must be the token's. A sign-in provider's token names none, and so needs it. */
  workspaceId?: string
  /** Stops reading once this many rows are allowed. */
  limit?: number
}

/**
 * The rows of `query` on which the caller has `permission`, as the server's `listAllowed` gives them.
 * Each row passes the checks of `requireCan`, so the query may ignore the condition. Throws a `ConvexError` with a `code`.
 */
export function listAllowed<Model extends GenericDataModel, Document extends RecordDocument>(
  ctx: GuardedContext<Model>,
  permission: WorkspacePermission,
  kindName: RecordKind,
  query: (where: Condition, caller: Caller) => Rows<Document> | PromiseLike<Rows<Document>>,
  { workspaceId: namedWorkspaceId, limit }: ListOptions = {},
): Promise<Document[]> {
  return keepingErrorCodes(async () => {
    const db = convexReader(ctx.db)
    const token = await readToken(db, ctx.auth)
    const kind = parseKind(kindName)
    if (limit !== undefined && !(Number.isInteger(limit) && limit > 0)) {
      throw err('ERR_INVALID_INPUT', 'A list\'s limit is a whole number above 0.')
    }

    const workspaceId = chooseWorkspace(token, namedWorkspaceId)
    const acting = await requireScopedMembership(db, token.actor, workspaceId)
    const conditions = requireConditions(token, acting, permission, kind)
    const shares = await readShares(db, acting, kind)
    const where = toListCondition({ workspaceId, role: roleOf(acting), shares }, permission, kind, conditions)

    const allowed: Document[] = []
    for await (const document of await query(where, toCaller(acting))) {
      const row = toRow(document)
      if (row.id === undefined) throw err('ERR_INTERNAL', 'The query of listAllowed must give whole rows, each with an id or an _id.')
      const isHeld = row.workspaceId === workspaceId
        && holds(acting, permission, isRestrictedRow(row), listSharesOn(shares, kind.name, row))
      if (isHeld && meetsAll(conditions, row)) allowed.push(document)
      if (allowed.length === limit) break
    }
    return allowed
  })
}

/** All at once, so that a row costs no read. The kind and its parents share one limit, as they share the transaction's reads. */
async function readShares(db: Reader, membership: Membership, { sources }: Kind): Promise<Map<string, HeldShares>> {
  const byKind = new Map(sources.map(({ kind }) => [kind, new Map<string, HeldShare[]>()]))
  const held = await listHeldOfKinds(db, await listGranteeIdsOf(db, membership), [...byKind.keys()])
  if (!held) throw err('ERR_LIMIT', inEnglish('error.tooManyToList', { max: MAX_SHARES_LISTED }))
  for (const share of held) {
    const byRecord = byKind.get(share.kind)!
    byRecord.set(share.recordId, [...byRecord.get(share.recordId) ?? [], share])
  }
  return byKind
}
