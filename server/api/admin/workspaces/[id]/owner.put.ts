import { z } from 'zod'
import { unsupportedError } from '../../../../../shared/errors'
import { idSchema } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

// Not `workspaceId`: that name would make it the request's own workspace, of which an administrator need not be a member.
const params = z.object({ id: idSchema })
const body = z.object({ userId: idSchema })

export default defineAuthorizedHandler({ access: 'deployment.admin', params, body }, async (_event, { actor, params, body }) => {
  const store = await useWorkspaceStore()
  if (!store.appointOwner) throw unsupportedError('appointOwner')
  await store.appointOwner({ actor, workspaceId: params.id, userId: body.userId })
  return { ok: true }
})
