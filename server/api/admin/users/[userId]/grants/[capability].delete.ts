import { z } from 'zod'
import { capabilitySchema, idSchema } from '../../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../../../auth/stores/selected'

const params = z.object({ userId: idSchema, capability: capabilitySchema })

export default defineAuthorizedHandler({ access: 'deployment.admin', params }, async (_event, { actor, params }) => {
  const store = await useWorkspaceStore()
  return store.revoke({ actor, ...params })
})
