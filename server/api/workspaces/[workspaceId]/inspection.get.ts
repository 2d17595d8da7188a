import { z } from 'zod'
import { inspectAccess } from '../../../../shared/access/inspect'
import type { InspectedShare, Inspection } from '../../../../shared/access/inspect'
import { err } from '../../../../shared/errors'
import { idSchema, workspacePermissionSchema } from '../../../../shared/input'
import { inEnglish } from '../../../../shared/messages/english'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'
import { findMemberSession } from '../../../auth/guards/on-behalf'
import { getClientAddress } from '../../../auth/http/client-address'
import { wordDecision, wordingFor } from '../../../auth/http/language'
import { loadNamed } from '../../../auth/records/decide'
import { useStoreMethod } from '../../../auth/stores/selected'

const query = z.object({ userId: idSchema, permission: workspacePermissionSchema, kind: idSchema.optional(), id: idSchema.optional() })
  .refine(({ kind, id }) => (kind === undefined) === (id === undefined), 'A record needs both kind and id.')

async function withGroupNames(shares: InspectedShare[], workspaceId: string): Promise<InspectedShare[]> {
  if (shares.every(({ groupId }) => groupId === null)) return shares
  const groups = await (await useStoreMethod('listGroups'))(workspaceId)
  return shares.map(share => ({ ...share, groupName: groups.find(({ id }) => id === share.groupId)?.name }))
}

export default defineAuthorizedHandler({ access: 'admin.access', query }, async (event, { session, query }): Promise<Inspection> => {
  const { userId, permission, kind, id } = query
  // As if the member had just signed in, where the inspector is.
  const request = { credential: 'session', clientAddress: getClientAddress(event) } as const
  const member = await findMemberSession(userId, session.workspace.id, request, 'last-seen')
  if (!member) throw err('ERR_NOT_FOUND', inEnglish('error.noActiveMember'))
  const t = wordingFor(event)
  const [resource] = await loadNamed(member, [kind === undefined ? undefined : { kind, id }])
  const { decision, policies, record, ...grants } = inspectAccess(member, permission, resource)
  return {
    decision: wordDecision(t, decision),
    ...grants,
    record: record && { ...record, shares: await withGroupNames(record.shares, session.workspace.id) },
    policies: policies.map(policy => ({ ...policy, message: policy.message && t.translate(policy.message) })),
  }
})
