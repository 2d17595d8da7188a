import { z } from 'zod'
import { idSchema } from '../../../../../shared/input'
import { eraseAccount } from '../../../../auth/account/erase'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'

const params = z.object({ userId: idSchema })

export default defineAuthorizedHandler({ access: 'deployment.users.manage', params }, (event, { actor, params: { userId } }) => {
  return eraseAccount(event, { actor, userId })
})
