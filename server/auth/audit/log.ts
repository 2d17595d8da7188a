import type { H3Event } from 'h3'
import { z } from 'zod'
import type { AppAuditEvent, AuditEntry } from '../../../shared/audit'
import { unsupportedError } from '../../../shared/errors'
import { idSchema } from '../../../shared/input'
import type { Page, PageRequest } from '../../../shared/page'
import { assertSignedIn } from '../guards/require'
import { resolveSessionContext } from '../session/resolve'
import { useWorkspaceStore } from '../stores/selected'

const timeSchema = z.union([z.iso.datetime({ offset: true }), z.iso.date()], {
  error: 'give a date or a time with its zone, such as 2026-01-31T09:00:00Z',
})

export const auditFilterQuery = z.object({
  actorId: idSchema.optional(),
  action: z.string().min(1).max(64).optional(),
  from: timeSchema.optional(),
  before: timeSchema.optional(),
}).refine(({ from, before }) => !(from && before && Date.parse(from) >= Date.parse(before)), 'The start must come before the end.')

export type AuditQuery = z.output<typeof auditFilterQuery> & { workspaceId?: string }

export async function readAudit({ actorId, action, from, before, ...listing }: AuditQuery & PageRequest): Promise<Page<AuditEntry>> {
  const store = await useWorkspaceStore()
  if (!actorId && !action && !from && !before) return store.listAudit(listing)
  // `listAudit` would ignore the filter, and its answer would pass for the matches.
  if (!store.searchAudit) throw unsupportedError('searchAudit')
  const toMs = (time?: string): number | undefined => time === undefined ? undefined : Date.parse(time)
  return store.searchAudit({ ...listing, actorId, action, fromMs: toMs(from), beforeMs: toMs(before) })
}

/** Records an app's own event. Its actor and workspace are those of the request, and cannot be chosen. */
export async function recordAuditEvent(event: H3Event, { action, target, details }: AppAuditEvent): Promise<void> {
  const { user, apiKey, workspace } = assertSignedIn(event, await resolveSessionContext(event), true)
  const store = await useWorkspaceStore()
  if (!store.recordAuditEvent) throw unsupportedError('recordAuditEvent')
  await store.recordAuditEvent({ actor: { userId: user.id, keyId: apiKey?.id }, workspaceId: workspace.id, action, target, details })
}
