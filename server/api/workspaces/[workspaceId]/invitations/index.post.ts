import { z } from 'zod'
import { emailSchema, roleSchema } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { assertCanHandOutRole } from '../../../../auth/guards/member-changes'
import { issueInvitation } from '../../../../auth/links/invitations'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

const body = z.object({ email: emailSchema.nullable().default(null), role: roleSchema })

export default defineAuthorizedHandler({ access: 'users.manage', apiKeys: false, body }, async (event, { session, actor, body }) => {
  const { email, role } = body
  await assertCanHandOutRole(event, session, role)
  const store = await useWorkspaceStore()
  const invitation = { actor, workspaceId: session.workspace.id, email, role }
  return issueInvitation(event, session, token => store.createInvitation({ ...invitation, ...token }))
})
