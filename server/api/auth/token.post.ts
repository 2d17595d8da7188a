import { z } from 'zod'
import { idSchema } from '../../../shared/input'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { brokerToken } from '../../auth/tokens/broker'

const body = z.object({ providerId: z.string().min(1).max(256), template: idSchema.optional() })

export default defineAuthorizedHandler({ access: 'signed-in', apiKeys: true, body }, (event, { session, body }) => {
  return brokerToken(event, session, body)
})
