import { searchQuery } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useStoreMethod } from '../../../../auth/stores/selected'

export default defineAuthorizedHandler({ access: 'workspace.read', query: searchQuery }, async (_event, { session, query }) => {
  const searchMembers = await useStoreMethod('searchMembers')
  return searchMembers({ workspaceId: session.workspace.id, ...query })
})
