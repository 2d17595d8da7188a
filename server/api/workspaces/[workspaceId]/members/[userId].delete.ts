import { z } from 'zod'
import { ACCESS_REMOVAL } from '../../../../../shared/access/decision'
import { idSchema } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { assertMayChangeMember, refuseOrphaning } from '../../../../auth/guards/member-changes'
import { requireCan } from '../../../../auth/guards/require'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

const params = z.object({ userId: idSchema })

export default defineAuthorizedHandler({ access: 'signed-in', apiKeys: true, params }, async (event, { session, actor, params }) => {
  const { userId } = params
  // A person needs no permission to leave.
  if (userId !== actor.userId || session.apiKey) {
    await requireCan(event, 'users.manage', ACCESS_REMOVAL)
    await assertMayChangeMember(event, session, userId, null)
  }
  if (userId === actor.userId) await refuseOrphaning(session)
  const store = await useWorkspaceStore()
  await store.removeMember({ actor, workspaceId: session.workspace.id, userId })
  return { ok: true }
})
