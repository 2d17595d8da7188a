import { z } from 'zod'
import { can } from '../../../../../shared/access/can'
import { ACCESS_REMOVAL } from '../../../../../shared/access/decision'
import { idSchema } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

const params = z.object({ keyId: idSchema })

export default defineAuthorizedHandler({ access: 'signed-in', params }, async (_event, { session, actor, params: { keyId } }) => {
  const store = await useWorkspaceStore()
  const ofAnyMember = can(session, 'users.manage', ACCESS_REMOVAL).allowed
  await store.revokeApiKey({ actor, workspaceId: session.workspace.id, keyId, ofAnyMember })
  return { ok: true }
})
