import { z } from 'zod'
import { inspectAccess } from '../../../../shared/access/inspect'
import type { Inspection } from '../../../../shared/access/inspect'
import { err } from '../../../../shared/errors'
import { idSchema, workspacePermissionSchema } from '../../../../shared/input'
import { inEnglish } from '../../../../shared/messages/english'
import { defineAuthorizedHandler } from '../../../auth/authorized-handler'
import { findMemberSession } from '../../../auth/decide'
import { getClientAddress } from '../../../auth/http/client-address'
import { wordDecision, wordingFor } from '../../../auth/language'

const query = z.object({ userId: idSchema, permission: workspacePermissionSchema })

export default defineAuthorizedHandler({ access: 'admin.access', query }, async (event, { session, query: { userId, permission } }): Promise<Inspection> => {
  // As if the member were signed in where the inspector is, now.
  const member = await findMemberSession(userId, session.workspace.id, { credential: 'session', clientAddress: getClientAddress(event) })
  if (!member) throw err('ERR_NOT_FOUND', inEnglish('error.noActiveMember'))
  const t = wordingFor(event)
  const { decision, roleAllows, policies } = inspectAccess(member, permission)
  return {
    decision: wordDecision(t, decision),
    roleAllows,
    policies: policies.map(policy => ({ ...policy, message: policy.message && t.translate(policy.message) })),
  }
})
