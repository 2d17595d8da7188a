import { z } from 'zod'
import { idSchema, pageQuery } from '../../../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../../../auth/guards/authorized-handler'
import { useStoreMethod } from '../../../../../../auth/stores/selected'

const params = z.object({ groupId: idSchema })

export default defineAuthorizedHandler({
  access: 'workspace.read',
  params,
  query: pageQuery,
}, async (_event, { session, params, query }) => {
  const listGroupMembers = await useStoreMethod('listGroupMembers')
  return listGroupMembers({ workspaceId: session.workspace.id, ...params, ...query })
})
