import { z } from 'zod'
import { permissionsOf } from '../../../../../shared/access/roles'
import { emailSchema, roleSchema } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/authorized-handler'
import { assertCanHandOut } from '../../../../auth/guards'
import { issueInvitation } from '../../../../auth/invitations'
import { useWorkspaceStore } from '../../../../auth/stores/registry'

const body = z.object({ email: emailSchema.nullable().default(null), role: roleSchema })

export default defineAuthorizedHandler({ access: 'users.manage', apiKeys: false, body }, async (event, { session, actor, body: { email, role } }) => {
  assertCanHandOut(event, session, permissionsOf(role))
  const store = await useWorkspaceStore()
  return issueInvitation(event, session, token => store.createInvitation({ actor, workspaceId: session.workspace.id, email, role, ...token }))
})
