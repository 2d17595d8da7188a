import { defineAuthorizedHandler } from '../../../../auth/authorized-handler'
import { useStoreMethod } from '../../../../auth/stores/optional-methods'

export default defineAuthorizedHandler('workspace.read', async (_event, { session }) => {
  const listOwnRoles = await useStoreMethod('listOwnRoles')
  return { items: await listOwnRoles(session.workspace.id), cursor: null }
})
