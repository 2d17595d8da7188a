import { defineAuthorizedHandler } from '../../../../auth/authorized-handler'
import { useSharing } from '../../../../auth/records/member-shares'

export default defineAuthorizedHandler('workspace.read', async (_event, { session }) => {
  const listGroups = await useSharing('listGroups')
  return { items: await listGroups(session.workspace.id), cursor: null }
})
