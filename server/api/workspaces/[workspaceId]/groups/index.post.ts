import { groupForm } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/authorized-handler'
import { useSharing } from '../../../../auth/records/member-shares'

export default defineAuthorizedHandler({ access: 'users.manage', writeLimit: 'audited', body: groupForm }, async (_event, { session, actor, body }) => {
  const createGroup = await useSharing('createGroup')
  return createGroup({ actor, workspaceId: session.workspace.id, ...body })
})
