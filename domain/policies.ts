import type { WorkspacePolicies } from '../shared/access/request-scope'
import type { AdminActor } from '../shared/administration'
import type { AuditState } from '../shared/audit'
import { err } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import { recordAudit } from './audit'
import { findWorkspace, requireMembership } from './membership'
import type { Writer } from './port'
import { workspaces } from './tables'
import type { WorkspaceRow } from './tables'

const MAX_AUDITED_LIST_LENGTH = 300

type Entries = readonly string[] | null

export function policiesOf(workspace: WorkspaceRow): WorkspacePolicies {
  return JSON.parse(workspace.policies)
}

export async function setWorkspacePolicy(
  db: Writer,
  input: { actor: AdminActor, workspaceId: string, policyId: string, entries: string[] | null },
): Promise<{ wasChanged: boolean }> {
  const { actor, workspaceId, policyId, entries } = input
  const workspace = 'userId' in actor
    ? (await requireMembership(db, actor, workspaceId, 'plugins.manage')).workspace
    : await findWorkspace(db, workspaceId)
  if (!workspace) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchWorkspace'))

  const chosen = new Map(Object.entries(policiesOf(workspace)))
  const former = chosen.get(policyId) ?? null
  if (JSON.stringify(former) === JSON.stringify(entries)) return { wasChanged: false }
  const { before, after } = auditStatesOf(policyId, former, entries)
  if (entries) chosen.set(policyId, entries)
  else chosen.delete(policyId)
  await db.patch(workspaces, workspace.id, { policies: JSON.stringify(Object.fromEntries(chosen)) })
  await recordAudit(db, actor, { action: 'policy.changed', target: ['workspace', workspace.id], workspaceId: workspace.id, before, after })
  return { wasChanged: true }
}

/** A long list is cut short. What came and went is then named apart, so that padding a list hides no change. */
function auditStatesOf(policy: string, former: Entries, next: Entries): { before: AuditState, after: AuditState } {
  const before = { policy, entries: former && abridge(former) }
  const after = { policy, entries: next && abridge(next) }
  if ([former, next].every(list => (list ?? []).join(', ').length <= MAX_AUDITED_LIST_LENGTH)) return { before, after }

  const onlyIn = (list: Entries, other: Entries): string => abridge((list ?? []).filter(entry => !other?.includes(entry)))
  return { before: { ...before, removed: onlyIn(former, next) }, after: { ...after, added: onlyIn(next, former) } }
}

function abridge(entries: readonly string[]): string {
  const shown: string[] = []
  for (const entry of entries) {
    if (shown.length > 0 && [...shown, entry].join(', ').length > MAX_AUDITED_LIST_LENGTH) break
    shown.push(entry)
  }
  const hiddenCount = entries.length - shown.length
  return hiddenCount > 0 ? `${shown.join(', ')} and ${hiddenCount} more` : shown.join(', ')
}
