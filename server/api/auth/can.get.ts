import { z } from 'zod'
import { idSchema } from '../../../shared/input'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { wordDecision, wordingFor } from '../../auth/http/language'
import { decideNamed } from '../../auth/records/decide'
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
  const resource = kind ? { kind, id, workspaceId } : undefined
  const [decision] = await decideNamed(await resolveSessionContext(event), [{ permission, resource }])
  return wordDecision(wordingFor(event), decision!)
})
