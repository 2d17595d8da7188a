import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useStoreMethod } from '../../../../auth/stores/selected'

export default defineAuthorizedHandler('workspace.read', async (_event, { session }) => {
  const listGroups = await useStoreMethod('listGroups')
  return { items: await listGroups(session.workspace.id), cursor: null }
})
