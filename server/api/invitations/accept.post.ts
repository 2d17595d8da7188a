import { z } from 'zod'
import { tokenSchema } from '../../../shared/input'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { attemptCode } from '../../auth/links/attempts'
import { acceptAsNewcomer, acceptInvitation } from '../../auth/links/invitations'
import { guesserOf } from '../../auth/session/membership'

const body = z.object({ token: tokenSchema })

export default defineAuthorizedHandler({
  access: 'signed-in',
  body,
  forNewcomer: (event, { newcomer, body: { token } }) => attemptCode(guesserOf(newcomer), () => acceptAsNewcomer(event, newcomer, token)),
}, async (_event, { session, body: { token } }) => {
  return attemptCode(session.user.id, () => acceptInvitation(session, token))
})
