import { can } from '../../../../../shared/access/can'
import { ACCESS_REMOVAL } from '../../../../../shared/access/decision'
import { pageQuery } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

export default defineAuthorizedHandler({ access: 'signed-in', query: pageQuery }, async (_event, { session, query }) => {
  const store = await useWorkspaceStore()
  const userId = can(session, 'users.manage', ACCESS_REMOVAL).allowed ? undefined : session.user.id
  return store.listApiKeys({ ...query, workspaceId: session.workspace.id, userId })
})
