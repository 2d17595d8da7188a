import type { H3Event } from 'h3'
import { conditionFor, findRestrictions } from '../../../shared/access/any-record'
import { can } from '../../../shared/access/can'
import type { Condition } from '../../../shared/access/conditions'
import type { RecordKind, RecordRow } from '../../../shared/access/kinds'
import { askAbout } from '../../../shared/access/records'
import type { WorkspacePermission } from '../../../shared/access/roles'
import { authError, err } from '../../../shared/errors'
import { parseKind, parsePermission } from '../../../shared/fields'
import { inEnglish } from '../../../shared/messages/english'
import { wasUnchecked } from '../../../shared/policies/judge'
import { MAX_SHARES_LISTED } from '../../../shared/sharing'
import { requireSession } from '../guards/require'
import { toHttpError } from '../http/http-error'
import { loadAllShares } from './member-shares'
import { findsRestrictedField, saysIfRestricted } from './resources'

/**
 * The rows of `query` on which the caller has `permission`. The query is handed the rules as a condition.
 * Each row that it returns then passes `can()`, so one that ignores the condition gives a short page and leaks nothing.
 */
export async function listAllowed<Row extends RecordRow>(
  event: H3Event,
  permission: WorkspacePermission,
  kindName: RecordKind,
  query: (where: Condition) => readonly Row[] | PromiseLike<readonly Row[]>,
): Promise<Row[]> {
  const session = await requireSession(event, { apiKeys: true })
  let where: Condition
  try {
    const kind = parseKind(kindName)
    const restrictions = findRestrictions(session, parsePermission(permission), kind)
    // An empty list would say that there is nothing.
    if (restrictions.denial && wasUnchecked(restrictions.denial)) throw authError('filter', restrictions.denial.message!)
    if (!await loadAllShares(session, kind)) {
      throw err('ERR_LIMIT', inEnglish('error.tooManyToList', { max: MAX_SHARES_LISTED }))
    }
    where = conditionFor(session, permission, kind, restrictions)
  }
  catch (error) {
    throw toHttpError(event, error)
  }

  const rows = await query(where)
  const allowed = rows.filter(row => can(session, permission, askAbout(kindName, row)).allowed)
  await assertFieldsSelected(kindName, session.workspace.id, rows, allowed).catch((error) => {
    throw toHttpError(event, error)
  })
  return allowed
}

/** A row without `restricted` counts as open, so a query that left that column out could list what is private. */
async function assertFieldsSelected(kind: string, workspaceId: string, rows: readonly RecordRow[], allowed: RecordRow[]): Promise<void> {
  if (rows.some(row => row.id === undefined || row.workspaceId === undefined)) {
    throw err('ERR_INTERNAL', 'The query of listAllowed must select id and workspaceId, and each field that a rule reads.')
  }
  const doubtfulIds = allowed.filter(row => !saysIfRestricted(row)).map(row => String(row.id))
  if (await findsRestrictedField(kind, doubtfulIds, workspaceId)) {
    throw err('ERR_INTERNAL', `The query of listAllowed must select restricted, as the load of ${kind} does.`)
  }
}
