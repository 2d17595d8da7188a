import { z } from 'zod'
import { ACCESS_REMOVAL } from '../../../../../../shared/access/decision'
import { idSchema } from '../../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../../../auth/stores/selected'

const params = z.object({ invitationId: idSchema })
const route = { access: 'users.manage', resource: () => ACCESS_REMOVAL, params } as const

export default defineAuthorizedHandler(route, async (_event, { session, actor, params: { invitationId } }) => {
  const store = await useWorkspaceStore()
  await store.revokeInvitation({ actor, workspaceId: session.workspace.id, invitationId })
  return { ok: true }
})
