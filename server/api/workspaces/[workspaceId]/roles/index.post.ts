import { roleForm } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/authorized-handler'
import { assertCanHandOut } from '../../../../auth/guards'
import { useSharing } from '../../../../auth/records/member-shares'

const declaration = { access: 'users.manage', writeLimit: 'audited', body: roleForm } as const

export default defineAuthorizedHandler(declaration, async (event, { session, actor, body }) => {
  const createOwnRole = await useSharing('createOwnRole')
  assertCanHandOut(event, session, body.permissions)
  return createOwnRole({ actor, workspaceId: session.workspace.id, ...body })
})
