import { z } from 'zod'
import { idSchema } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

const params = z.object({ userId: idSchema })

export default defineAuthorizedHandler({ access: 'deployment.users.manage', params }, async (_event, { actor, params: { userId } }) => {
  const store = await useWorkspaceStore()
  const user = await store.suspendUser({ actor, userId })
  return { ...user, onlyOwnerOf: await store.listWorkspacesDependingOn?.(userId) ?? [] }
})
