import { z } from 'zod'
import { ACCESS_REMOVAL } from '../../../../../shared/access/decision'
import { idSchema, roleSchema } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { assertMayChangeMember, refuseOrphaning } from '../../../../auth/guards/member-changes'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

const params = z.object({ userId: idSchema })
const body = z.object({ role: roleSchema })
// A demotion only takes access away. `assertMayChangeMember` asks for more where the new role gives any.
const route = { access: 'users.manage', resource: () => ACCESS_REMOVAL, params, body, writeLimit: 'audited' } as const

export default defineAuthorizedHandler(route, async (event, { session, actor, params: { userId }, body: { role } }) => {
  await assertMayChangeMember(event, session, userId, role)
  if (userId === actor.userId && role !== 'owner') await refuseOrphaning(session)
  const store = await useWorkspaceStore()
  return store.changeRole({ actor, workspaceId: session.workspace.id, userId, role })
})
