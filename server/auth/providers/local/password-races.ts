// Checking a password takes a tenth of a second, and Better Auth does not look again afterwards.
// Without this, whoever keeps sending the old password would still be in after its owner has replaced it.
import { getCurrentAdapter } from 'better-auth'
import type { AuthContext, BetterAuthPlugin, GenericEndpointContext, Session } from 'better-auth'
import { APIError } from 'better-auth/api'
import { verifyPassword } from 'better-auth/crypto'
import { PASSWORD_PROVIDER_ID } from '../../../../shared/social-sign-in'
import { calls } from './session-gate'
import { deleteSessions, otherThan } from './session-rows'

type Endpoint = GenericEndpointContext | null

/** Better Auth's own check, noting which password it was. */
export function verifyAndNotePassword(attempt: { hash: string, password: string }): Promise<boolean> {
  const call = calls.getStore()
  if (call) call.checkedPasswordHash = attempt.hash
  return verifyPassword(attempt)
}

/**
 * A sign-in looks at the password after it has made its session, and a new password ends the sessions after it is saved.
 * So however the two overlap, one of them sees the other.
 */
export const passwordRacesPlugin: BetterAuthPlugin = {
  id: 'gatehouse-password-races',
  init(context) {
    async function afterNewSession({ id, userId }: Session, endpoint: Endpoint): Promise<void> {
      if (endpoint?.path === '/change-password') await deleteSessions(context, userId, otherThan(id))
      if (endpoint?.path !== '/sign-in/email' || await isPasswordUnchanged(context, userId)) return
      await deleteSessions(context, userId, { field: 'id', value: id })
      throw new APIError('UNAUTHORIZED', { code: 'INVALID_EMAIL_OR_PASSWORD' })
    }

    async function beforeAccountChange(_change: unknown, endpoint: Endpoint): Promise<void> {
      if (endpoint?.path !== '/change-password') return
      if (await isPasswordUnchanged(context, endpoint.context.session!.user.id)) return
      throw new APIError('BAD_REQUEST', { code: 'INVALID_PASSWORD' })
    }

    const databaseHooks = { session: { create: { after: afterNewSession } }, account: { update: { before: beforeAccountChange } } }
    return { options: { databaseHooks } }
  },
}

async function isPasswordUnchanged(context: AuthContext, userId: string): Promise<boolean> {
  const adapter = await getCurrentAdapter(context.adapter)
  const where = [{ field: 'userId', value: userId }, { field: 'providerId', value: PASSWORD_PROVIDER_ID }]
  const credential = await adapter.findOne<{ password: string | null }>({ model: 'account', where })
  return credential !== null && credential.password === calls.getStore()?.checkedPasswordHash
}
