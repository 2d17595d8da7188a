import { eraseAccount, eraseNewcomer } from '../../auth/account/erase'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'

export default defineAuthorizedHandler(
  { access: 'signed-in', forNewcomer: (event, { newcomer }) => eraseNewcomer(event, newcomer) },
  (event, { actor }) => eraseAccount(event, { actor, userId: actor.userId }),
)
