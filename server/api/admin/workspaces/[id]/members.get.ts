import { z } from 'zod'
import { idSchema, pageQuery } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

const params = z.object({ id: idSchema })

/** For choosing an owner. It tells nothing that the pages of its members do not. */
export default defineAuthorizedHandler({ access: 'deployment.admin', params, query: pageQuery }, async (_event, { params, query }) => {
  const store = await useWorkspaceStore()
  return store.listMembers({ ...query, workspaceId: params.id })
})
