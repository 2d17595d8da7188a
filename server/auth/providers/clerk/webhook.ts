import { verifyWebhook } from '@clerk/backend/webhooks'
import type { WebhookEvent } from '@clerk/backend/webhooks'
import type { H3Event } from 'h3'
import { z } from 'zod'
import { err, unsupportedError } from '../../../../shared/errors'
import { readLimitedBody } from '../../http/body'
import { readHeader } from '../../http/request'
import { useSite } from '../../settings/runtime'
import { useWorkspaceStore } from '../../stores/selected'
import type { ProviderRoute } from '../provider'
import { clerkUserSchema } from './profile'
import type { UserLookup } from './user-lookup'

const SIGNATURE_HEADERS = ['svix-id', 'svix-timestamp', 'svix-signature']
const deletedUserSchema = z.object({ id: z.string().min(1) })
/** Not `locked`: a stranger can cause that with wrong passwords. */
const userFlagsSchema = z.object({ banned: z.boolean().nullish(), deprovisioned: z.boolean().nullish() })

/** Keeps profiles current, and stops users who are deleted, banned or deprovisioned. Deliveries repeat and arrive in any order. */
export function createWebhookRoute(signingSecret: string | undefined, users: UserLookup): ProviderRoute {
  return async (event) => {
    if (!signingSecret) throw err('ERR_FORBIDDEN', 'Webhooks are off. Set NUXT_CLERK_WEBHOOK_SIGNING_SECRET to accept them.')
    const { type, data } = await readVerifiedDelivery(event, signingSecret)

    if (type === 'user.created' || type === 'user.updated') {
      const user = parseUser(clerkUserSchema, data)
      const { banned, deprovisioned } = parseUser(userFlagsSchema, data)
      users.forget(user.id)
      await applyUpdate(user, banned === true || deprovisioned === true)
    }
    else if (type === 'user.deleted') {
      const { id } = parseUser(deletedUserSchema, data)
      users.forget(id)
      await (await useWorkspaceStore()).deactivateAccount({ provider: 'clerk', providerUserId: id })
    }
    // Other events are acknowledged too, or Clerk would retry them.
    return { received: true }
  }
}

async function applyUpdate(
  { id, email, emailVerified, displayName, updatedAt }: z.infer<typeof clerkUserSchema>,
  isBlocked: boolean,
): Promise<void> {
  const store = await useWorkspaceStore()
  const update = { provider: 'clerk', providerUserId: id, updatedAtMs: updatedAt.getTime() }
  await store.setAccountBlocked?.({ ...update, isBlocked })
  await store.syncProfile({ ...update, email, emailVerified, displayName: displayName ?? null })
  // Acknowledging it would hide that the ban has had no effect.
  if (isBlocked && !store.setAccountBlocked) throw unsupportedError('setAccountBlocked')
}

async function readVerifiedDelivery(event: H3Event, signingSecret: string): Promise<WebhookEvent> {
  const body = (await readLimitedBody(event)).toString()
  try {
    const headers = SIGNATURE_HEADERS.map((name): [string, string] => [name, readHeader(event, name) ?? ''])
    return await verifyWebhook(new Request(useSite().url, { method: 'POST', headers, body }), { signingSecret })
  }
  catch {
    throw err('ERR_UNAUTHENTICATED', 'The webhook\'s signature is missing, wrong or too old.')
  }
}

function parseUser<User>(schema: z.ZodType<User>, data: unknown): User {
  const result = schema.safeParse(data)
  if (!result.success) throw err('ERR_INVALID_INPUT', 'The webhook does not describe a Clerk user.')
  return result.data
}
