import { z } from 'zod'
import { err } from '../../../../../../shared/errors'
import { idSchema } from '../../../../../../shared/input'
import { inEnglish } from '../../../../../../shared/messages/english'
import { defineAuthorizedHandler } from '../../../../../auth/guards/authorized-handler'
import { assertCanHandOutRole } from '../../../../../auth/guards/member-changes'
import { issueInvitation } from '../../../../../auth/links/invitations'
import { useWorkspaceStore } from '../../../../../auth/stores/selected'

const params = z.object({ invitationId: idSchema })

export default defineAuthorizedHandler({ access: 'users.manage', apiKeys: false, params }, async (event, { session, actor, params }) => {
  const { invitationId } = params
  const store = await useWorkspaceStore()
  const which = { workspaceId: session.workspace.id, invitationId }
  const invitation = await store.findInvitation(which)
  if (!invitation) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchInvitation'))
  await assertCanHandOutRole(event, session, invitation.role)
  return issueInvitation(event, session, token => store.renewInvitation({ actor, ...which, ...token }))
})
