import { z } from 'zod'
import { ACCESS_REMOVAL } from '../../../../../../../shared/access/decision'
import { idSchema } from '../../../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../../../auth/guards/authorized-handler'
import { requireCan } from '../../../../../../auth/guards/require'
import { useStoreMethod } from '../../../../../../auth/stores/selected'

const params = z.object({ groupId: idSchema, userId: idSchema })

export default defineAuthorizedHandler({ access: 'signed-in', apiKeys: true, params }, async (event, { session, actor, params }) => {
  // A person needs no permission to leave.
  if (params.userId !== actor.userId || session.apiKey) await requireCan(event, 'users.manage', ACCESS_REMOVAL)
  const removeFromGroup = await useStoreMethod('removeFromGroup')
  await removeFromGroup({ actor, workspaceId: session.workspace.id, ...params })
  return { ok: true }
})
