// Who may change a factor, the address or another way in, and who hears of it.
import type { Auth } from 'better-auth'
import type { H3Event } from 'h3'
import { err } from '../../../../shared/errors'
import type { Factors } from '../../../../shared/factors'
import type { ProviderSession, ProviderUser } from '../../../../shared/identity'
import { inEnglish } from '../../../../shared/messages/english'
import { finishInBackground } from '../../hosting/background'
import { namedLocaleOf } from '../../http/language'
import { listFactors } from './factor-rows'
import { rethrowAsUnavailable } from './forward'
import { sendFactorNotice } from './mail'
import type { FactorNotice } from './mail'
import { MINUTE_MS } from './route-context'
import type { RouteContext } from './route-context'

const RECENT_SIGN_IN_MS = 10 * MINUTE_MS

export interface FactorChange {
  session: ProviderSession
  user: ProviderUser
  factors: Factors
}

export async function describeFactors(auth: Auth, session: ProviderSession): Promise<Factors> {
  const { adapter, internalAdapter } = await auth.$context
  const { passkeys, authenticatorApp } = await listFactors(adapter, session.user.id).catch(rethrowAsUnavailable)
  const credential = await internalAdapter.findCredentialAccount(session.user.id).catch(rethrowAsUnavailable)
  const accountHasSecondFactor = authenticatorApp !== null || passkeys.some(({ verifiesUser }) => verifiesUser)
  return {
    passkeys,
    authenticatorApp,
    hasPassword: Boolean(credential?.password),
    needsSecondFactor: accountHasSecondFactor && !session.hasSecondFactor,
    needsRecentSignIn: Date.now() - (session.authenticatedAt?.getTime() ?? 0) > RECENT_SIGN_IN_MS,
  }
}

/** For a change that would let someone keep or destroy an account. Neither a stolen password nor a stolen cookie is enough. */
export async function requireRightToChange({ auth, requireSession }: RouteContext, event: H3Event): Promise<FactorChange> {
  const session = await requireSession(event)
  const factors = await describeFactors(auth, session)
  if (factors.needsSecondFactor) throw err('ERR_FORBIDDEN', inEnglish('error.factorNeedsFactor'), { tags: { remedy: 'two-factor' } })
  if (factors.needsRecentSignIn) throw err('ERR_RECENT_SIGN_IN', inEnglish('error.needsRecentSignIn'))
  return { session, user: session.user, factors }
}

/** Anyone can sign up with a stranger's address, and must not be able to lock them out of it. */
export async function requireRightToAdd(context: RouteContext, event: H3Event): Promise<FactorChange> {
  const { emailVerified } = await context.requireUser(event)
  if (!emailVerified) throw err('ERR_FORBIDDEN', inEnglish('error.factorNeedsVerifiedAddress'))
  return requireRightToChange(context, event)
}

/** The change stands even if mail is down. */
export function tellOwner(event: H3Event, email: string, notice: FactorNotice): Promise<void> {
  return finishInBackground(sendFactorNotice(notice, email, namedLocaleOf(event)))
}
