import { z } from 'zod'
import { ACCESS_REMOVAL } from '../../../../../../shared/access/decision'
import { idSchema } from '../../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../../auth/guards/authorized-handler'
import { useStoreMethod } from '../../../../../auth/stores/selected'

const params = z.object({ groupId: idSchema })

export default defineAuthorizedHandler({
  access: 'users.manage',
  resource: () => ACCESS_REMOVAL,
  params,
}, async (_event, { session, actor, params }) => {
  const deleteGroup = await useStoreMethod('deleteGroup')
  await deleteGroup({ actor, workspaceId: session.workspace.id, ...params })
  return { ok: true }
})
