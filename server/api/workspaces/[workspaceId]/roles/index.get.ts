import { z } from 'zod'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useStoreMethod, useWorkspaceStore } from '../../../../auth/stores/selected'

/** `orEmpty` is for a role picker, to which a store that keeps no own roles is no fault. */
const query = z.object({ orEmpty: z.literal('true').optional() })

export default defineAuthorizedHandler({ access: 'workspace.read', query }, async (_event, { session, query: { orEmpty } }) => {
  if (orEmpty && !(await useWorkspaceStore()).listOwnRoles) return { items: [], cursor: null }
  const listOwnRoles = await useStoreMethod('listOwnRoles')
  return { items: await listOwnRoles(session.workspace.id), cursor: null }
})
