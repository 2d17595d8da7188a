import { groupForm } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useStoreMethod } from '../../../../auth/stores/selected'

export default defineAuthorizedHandler({
  access: 'users.manage',
  writeLimit: 'audited',
  body: groupForm,
}, async (_event, { session, actor, body }) => {
  const createGroup = await useStoreMethod('createGroup')
  return createGroup({ actor, workspaceId: session.workspace.id, ...body })
})
