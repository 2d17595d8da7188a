import { z } from 'zod'
import { localForms } from './local-account'

export interface SocialProvider {
  /** Better Auth's name for it, such as `github`. */
  id: string
  label: string
}

/** An identity at a social provider that can sign in to an account. */
export interface SocialConnection {
  id: string
  providerId: string
  /** The address that the provider gave when it was connected, if it gave one. */
  address: string | null
  createdAt: string
}

/** Better Auth lists a password among the connections, under this provider. */
export const PASSWORD_PROVIDER_ID = 'credential'

/** Why a visit to a provider led nowhere. The catalogue has a sentence for each, so no link can put words on a page. */
export const SOCIAL_FAILURES = [
  'cancelled',
  'expired',
  'failed',
  'tooManyAttempts',
  'noAddress',
  'addressTaken',
  'notInvited',
  'badLink',
  'notConnected',
  'connectedElsewhere',
  'alreadyConnected',
] as const

export type SocialFailure = typeof SOCIAL_FAILURES[number]

const leave = z.object({
  provider: z.string().max(64),
  callbackURL: z.string().optional(),
  errorCallbackURL: z.string().optional(),
})

/** Better Auth's bodies, less what would let a caller widen the scopes or bring a token of their own. */
export const socialForms = {
  signIn: leave.extend({ code: z.string().regex(/^[\w-]{1,128}$/).optional() }),
  connect: leave,
  disconnect: z.object({ accountId: z.string().regex(/^[\w-]{1,128}$/) }),
  setPassword: localForms.resetPassword.pick({ newPassword: true }),
}
