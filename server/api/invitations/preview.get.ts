import type { H3Event } from 'h3'
import { z } from 'zod'
import { tokenSchema } from '../../../shared/input'
import type { InvitationPreview } from '../../../shared/team'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { wordingFor } from '../../auth/http/language'
import { attemptCode } from '../../auth/links/attempts'
import { previewAsNewcomer, previewInvitation } from '../../auth/links/invitations'
import { guesserOf } from '../../auth/session/membership'

const query = z.object({ token: tokenSchema })

function withWordedObstacle(event: H3Event, preview: InvitationPreview): InvitationPreview {
  return { ...preview, obstacle: preview.obstacle && wordingFor(event).translate(preview.obstacle) }
}

export default defineAuthorizedHandler({
  access: 'signed-in',
  query,
  async forNewcomer(event, { newcomer, query: { token } }) {
    return withWordedObstacle(event, await attemptCode(guesserOf(newcomer), () => previewAsNewcomer(event, newcomer, token)))
  },
}, async (event, { session, query: { token } }) => {
  return withWordedObstacle(event, await attemptCode(session.user.id, () => previewInvitation(session, token)))
})
