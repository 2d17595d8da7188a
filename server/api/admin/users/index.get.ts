import { z } from 'zod'
import { pageQuery } from '../../../../shared/input'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../auth/stores/selected'

const query = pageQuery.extend({ search: z.string().max(320).optional() })

export default defineAuthorizedHandler({ access: 'deployment.users.manage', query }, async (_event, { query }) => {
  const store = await useWorkspaceStore()
  return store.listUsers(query)
})
