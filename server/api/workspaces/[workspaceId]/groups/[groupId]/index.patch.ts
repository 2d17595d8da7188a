import { z } from 'zod'
import { groupForm, idSchema } from '../../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../../auth/guards/authorized-handler'
import { useStoreMethod } from '../../../../../auth/stores/selected'

const params = z.object({ groupId: idSchema })
const declaration = { access: 'users.manage', writeLimit: 'audited', params, body: groupForm } as const

export default defineAuthorizedHandler(declaration, async (_event, { session, actor, params, body }) => {
  const renameGroup = await useStoreMethod('renameGroup')
  return renameGroup({ actor, workspaceId: session.workspace.id, ...params, ...body })
})
