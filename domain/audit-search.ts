import type { AuditEntry, AuditFilter } from '../shared/audit'
import type { Page, PageRequest } from '../shared/page'
import type { UserLabel } from '../shared/people'
import { findMemberLabel } from './departures'
import { readPage, toIsoTime } from './paging'
import { creationOrder } from './port'
import type { Index, Reader, Stored } from './port'
import { auditLog, workspaces } from './tables'
import type { AuditRow } from './tables'
import { findLabel } from './users'

type Listing = { workspaceId?: string } & PageRequest

export function listAudit(db: Reader, { workspaceId, ...page }: Listing): Promise<Page<AuditEntry>> {
  const [index, equal] = workspaceId === undefined ? [creationOrder(auditLog), []] : [auditLog.index.by_workspace, [workspaceId]]
  return readPage(db, index, { equal, order: 'desc' }, page, toEntries(db))
}

/** Every combination has an index of its own, so a page is full however rare its entries are. */
export function searchAudit(db: Reader, input: Listing & AuditFilter): Promise<Page<AuditEntry>> {
  const { workspaceId, actorId, action, fromMs, beforeMs, ...page } = input
  const wanted = Object.entries({ workspace_id: workspaceId, actor_user_id: actorId, action })
    .filter((pair): pair is [string, string] => pair[1] !== undefined)
  const fields = [...wanted.map(([field]) => field), 'created_at']
  const index = Object.values<Index<AuditRow>>(auditLog.index).find(candidate => candidate.fields.join() === fields.join())!
  const range = { equal: wanted.map(([, value]) => value), from: fromMs, below: beforeMs, order: 'desc' as const }
  return readPage(db, index, range, page, toEntries(db))
}

function toEntries(db: Reader): (row: Stored<AuditRow>) => Promise<AuditEntry> {
  // Most entries of a page are about the same few people.
  const labels = new Map<string, Promise<UserLabel | null>>()
  function findLabelToday(workspaceId: string | null, userId: string | null): Promise<UserLabel | null> | null {
    if (userId === null) return null
    const key = `${workspaceId} ${userId}`
    if (!labels.has(key)) labels.set(key, workspaceId === null ? findLabel(db, userId) : findMemberLabel(db, workspaceId, userId))
    return labels.get(key)!
  }

  return async (row) => {
    const entry = toEntry(row)
    if (row.version > 1) return entry
    return {
      ...entry,
      hasLaterNames: true,
      actor: { ...entry.actor, user: await findLabelToday(row.workspace_id, row.actor_user_id) ?? entry.actor.user },
      target: { ...entry.target, user: await findLabelToday(row.workspace_id, entry.target.user?.userId ?? null) ?? entry.target.user },
      workspaceName: row.workspace_id && ((await db.get(workspaces, row.workspace_id))?.name ?? null),
    }
  }
}

function toEntry(row: Stored<AuditRow>): AuditEntry {
  return {
    id: row.id,
    action: row.action,
    actor: { kind: row.actor_kind, user: toLabel(row.actor_user_id, row.actor_label), keyId: row.actor_key_id },
    target: {
      kind: row.target_kind,
      id: row.target_id,
      user: toLabel(row.target_kind === 'user' ? row.target_id : null, row.target_label),
    },
    workspaceId: row.workspace_id,
    workspaceName: row.workspace_name,
    before: JSON.parse(row.before_state ?? 'null'),
    after: JSON.parse(row.after_state ?? 'null'),
    createdAt: toIsoTime(row.created_at),
  }
}

function toLabel(userId: string | null, stored: string | null): UserLabel | null {
  return userId === null ? null : { userId, email: null, emailVerified: false, displayName: null, ...JSON.parse(stored ?? '{}') }
}
