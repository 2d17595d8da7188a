import { z } from 'zod'
import { idSchema } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { assertMayChangeRole } from '../../../../auth/guards/member-changes'
import { useStoreMethod } from '../../../../auth/stores/selected'

const params = z.object({ roleId: idSchema })

export default defineAuthorizedHandler({ access: 'users.manage', params }, async (event, { session, actor, params: { roleId } }) => {
  const deleteOwnRole = await useStoreMethod('deleteOwnRole')
  await assertMayChangeRole(event, session, roleId)
  await deleteOwnRole({ actor, workspaceId: session.workspace.id, roleId })
  return { ok: true }
})
