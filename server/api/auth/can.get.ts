import { z } from 'zod'
import { can } from '../../../shared/access/can'
import type { Permission } from '../../../shared/access/roles'
import { idSchema } from '../../../shared/input'
import { defineAuthorizedHandler } from '../../auth/authorized-handler'
import { wordDecision, wordingFor } from '../../auth/language'
import { resolveSessionContext } from '../../auth/session/resolve'

const query = z.object({
  permission: z.string().min(1).max(128),
  resourceKind: idSchema.optional(),
  resourceId: idSchema.optional(),
  resourceWorkspaceId: idSchema.optional(),
}).refine(
  ({ resourceKind, resourceId, resourceWorkspaceId }) => resourceKind ?? !(resourceId ?? resourceWorkspaceId),
  'A resource needs resourceKind.',
)

export default defineAuthorizedHandler({ access: 'public', query }, async (event, { query }) => {
  const { permission, resourceKind: kind, resourceId: id, resourceWorkspaceId: workspaceId } = query
  // An unknown permission is not bad input: `can()` answers it with a denial.
  const decision = can(await resolveSessionContext(event), permission as Permission, kind ? { kind, id, workspaceId } : undefined)
  return wordDecision(wordingFor(event), decision)
})
