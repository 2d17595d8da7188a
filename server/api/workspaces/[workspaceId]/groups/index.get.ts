import { defineAuthorizedHandler } from '../../../../auth/authorized-handler'
import { useStoreMethod } from '../../../../auth/stores/optional-methods'

export default defineAuthorizedHandler('workspace.read', async (_event, { session }) => {
  const listGroups = await useStoreMethod('listGroups')
  return { items: await listGroups(session.workspace.id), cursor: null }
})
