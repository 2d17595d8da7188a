import type { H3Event } from 'h3'
import { err } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import { selectedProviderId } from '../../settings/runtime'

export const RECENT_SIGN_IN_MS = 10 * 60_000

/**
 * For a change that would let someone keep or destroy an account: a browser left open, or a stolen cookie, is not enough.
 * It takes a provider's session or the app's. An unknown time counts as long ago.
 */
export function requireRecentSignIn({ authenticatedAt }: { authenticatedAt?: Date | string }): void {
  const isRecent = authenticatedAt !== undefined && Date.now() - new Date(authenticatedAt).getTime() <= RECENT_SIGN_IN_MS
  if (!isRecent) throw err('ERR_RECENT_SIGN_IN', inEnglish('error.needsRecentSignIn'))
}

/** For a route that serves every provider. Not all of the others can tell when someone signed in. */
export async function requireRecentSignInUnderLocal(event: H3Event): Promise<void> {
  if (selectedProviderId() === 'local') requireRecentSignIn(await event.context.gatehouse?.identity ?? {})
}
