import { pageQuery } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

export default defineAuthorizedHandler({ access: 'workspace.read', query: pageQuery }, async (_event, { session, query }) => {
  const store = await useWorkspaceStore()
  return store.listMembers({ ...query, workspaceId: session.workspace.id })
})
