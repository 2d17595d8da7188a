import { z } from 'zod'
import { clerkUserSchema } from '../../../../server/auth/providers/clerk/profile'
import { answer } from '../../answer'
import type { ProviderRoutes } from '../../operation'

const user = clerkUserSchema.in.extend({ banned: z.boolean().nullish(), deprovisioned: z.boolean().nullish() })

const delivery = z.union([
  z.object({ type: z.enum(['user.created', 'user.updated']), data: user }),
  z.object({ type: z.literal('user.deleted'), data: user.pick({ id: true }) }),
  z.object({ type: z.string().regex(/^(?!user\.(?:created|updated|deleted)$)/) }).describe('Any other event is acknowledged and ignored.'),
])

const routes: ProviderRoutes = {
  'POST /webhook': {
    summary: 'Receive a change to a user from Clerk',
    takes: { access: 'public', body: delivery },
    headers: { 'svix-id': 'msg_2a1b', 'svix-timestamp': '1769850000', 'svix-signature': 'v1,c2lnbmVk' },
    body: { type: 'user.deleted', data: { id: 'user_2a1b' } },
    answer: answer('WebhookReceipt', z.object({ received: z.literal(true) }), { received: true }),
  },
}

export const routesByProvider = { clerk: routes }
