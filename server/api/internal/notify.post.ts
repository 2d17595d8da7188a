import { z } from 'zod'
import { emailSchema } from '../../../shared/input'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { useNotifier } from '../../auth/notifier/notifier'

const body = z.object({
  to: emailSchema,
  subject: z.string().trim().min(1).max(300),
  text: z.string().min(1),
  action: z.object({ label: z.string().trim().min(1).max(100), url: z.url({ protocol: /^https?$/ }) }).optional(),
})

export default defineAuthorizedHandler({ access: 'service', body }, async (_event, { body }) => {
  const notifier = await useNotifier()
  await notifier.send(body)
  return { channel: notifier.channel }
})
