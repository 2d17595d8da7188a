import { z } from 'zod'
import { idSchema } from '../../../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../../../auth/guards/authorized-handler'
import { useStoreMethod } from '../../../../../../auth/stores/selected'

const params = z.object({ groupId: idSchema, userId: idSchema })

export default defineAuthorizedHandler({
  access: 'users.manage',
  writeLimit: 'audited',
  params,
}, async (_event, { session, actor, params }) => {
  const addToGroup = await useStoreMethod('addToGroup')
  await addToGroup({ actor, workspaceId: session.workspace.id, ...params })
  return { ok: true }
})
