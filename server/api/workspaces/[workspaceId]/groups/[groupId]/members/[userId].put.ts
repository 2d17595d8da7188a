import { z } from 'zod'
import { idSchema } from '../../../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../../../auth/authorized-handler'
import { useSharing } from '../../../../../../auth/records/member-shares'

const params = z.object({ groupId: idSchema, userId: idSchema })

export default defineAuthorizedHandler({ access: 'users.manage', writeLimit: 'audited', params }, async (_event, { session, actor, params }) => {
  const addToGroup = await useSharing('addToGroup')
  await addToGroup({ actor, workspaceId: session.workspace.id, ...params })
  return { ok: true }
})
