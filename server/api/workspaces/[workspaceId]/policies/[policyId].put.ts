import { z } from 'zod'
import { idSchema } from '../../../../../shared/input'
import { MAX_ENTRY_LENGTH, MAX_POLICY_ENTRIES, parseEntries } from '../../../../../shared/policies/entries'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { refuseLockout, requireOptionalPolicy } from '../../../../auth/policies/workspace-settings'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

const params = z.object({ policyId: idSchema })
const body = z.object({
  enabled: z.boolean(),
  entries: z.array(z.string().max(MAX_ENTRY_LENGTH)).max(MAX_POLICY_ENTRIES).default([]),
  /** Goes ahead with a change that was refused with `ERR_LOCKOUT`. */
  acceptLockout: z.boolean().default(false),
})

const route = { access: 'plugins.manage', params, body, writeLimit: 'audited' } as const

export default defineAuthorizedHandler(route, async (_event, { session, actor, params: { policyId }, body }) => {
  const option = requireOptionalPolicy(policyId)
  const entries = body.enabled ? parseEntries(option, body.entries) : null
  if (entries && !body.acceptLockout) await refuseLockout(session, policyId, entries)
  const store = await useWorkspaceStore()
  await store.setWorkspacePolicy({ actor, workspaceId: session.workspace.id, policyId, entries })
  return { id: policyId, enabled: body.enabled, entries: entries ?? [] }
})
