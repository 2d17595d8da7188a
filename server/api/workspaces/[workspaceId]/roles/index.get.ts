import { defineAuthorizedHandler } from '../../../../auth/authorized-handler'
import { useSharing } from '../../../../auth/records/member-shares'

export default defineAuthorizedHandler('workspace.read', async (_event, { session }) => {
  const listOwnRoles = await useSharing('listOwnRoles')
  return { items: await listOwnRoles(session.workspace.id), cursor: null }
})
