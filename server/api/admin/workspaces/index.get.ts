import { pageQuery } from '../../../../shared/input'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../auth/stores/selected'

export default defineAuthorizedHandler({ access: 'deployment.admin', query: pageQuery }, async (_event, { query }) => {
  const store = await useWorkspaceStore()
  return store.listWorkspaces(query)
})
