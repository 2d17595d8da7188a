import { roleForm } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { assertCanHandOut } from '../../../../auth/guards/require'
import { useStoreMethod } from '../../../../auth/stores/selected'

const declaration = { access: 'users.manage', writeLimit: 'audited', body: roleForm } as const

export default defineAuthorizedHandler(declaration, async (event, { session, actor, body }) => {
  const createOwnRole = await useStoreMethod('createOwnRole')
  assertCanHandOut(event, session, body.permissions)
  return createOwnRole({ actor, workspaceId: session.workspace.id, ...body })
})
