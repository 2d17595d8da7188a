import { searchQuery } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/authorized-handler'
import { useSharing } from '../../../../auth/records/member-shares'

export default defineAuthorizedHandler({ access: 'workspace.read', query: searchQuery }, async (_event, { session, query }) => {
  const searchMembers = await useSharing('searchMembers')
  return searchMembers({ workspaceId: session.workspace.id, ...query })
})
