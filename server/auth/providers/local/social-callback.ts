// What happens when a social provider sends someone back: who is let in, and where they go.
import type { H3Event } from 'h3'
import { authError, isGatehouseError } from '../../../../shared/errors'
import type { ErrorCode } from '../../../../shared/errors'
import type { SocialFailure, SocialProvider } from '../../../../shared/social-sign-in'
import { admitSignUp } from '../../account/sign-up'
import { finishInBackground } from '../../hosting/background'
import { getClientAddress } from '../../http/client-address'
import { nameIssuerError } from '../redirect/issuer-errors'
import { reportSparingly } from '../refusal-log'
import { describeFactors } from './factor-changes'
import { forwardForResponse } from './forward'
import { sendWayInNotice } from './mail'
import type { RouteContext } from './route-context'
import { sendVerification } from './routes'
import { SECOND_STEP_CODE } from './session-gate'
import { arrivals } from './social-plugin'
import type { Arrival, SocialIdentity } from './social-plugin'
import { destinationOf, startingPageOf, takeTrip } from './social-trip'
import type { Trip } from './social-trip'

/** What may become of an identity. */
type Verdict
  = | { kind: 'refused', failure: SocialFailure }
    | { kind: 'known' }
    | { kind: 'newcomer', takeBack: () => Promise<void> }
    | { kind: 'connecting', ownerAddress: string }

/** `error_description` is left out, since nothing may show or log it. */
const CALLBACK_PARAMETERS = ['code', 'state', 'error', 'iss', 'user', 'device_id']

const FAILURE_BY_LIBRARY_CODE = new Map<string, SocialFailure>([
  ['access_denied', 'cancelled'],
  ['user_cancelled_authorize', 'cancelled'], // Apple
  ['state_not_found', 'expired'],
  ['state_invalid', 'expired'],
  ['state_mismatch', 'expired'],
  ['account_not_linked', 'addressTaken'],
  ['account_already_linked_to_different_user', 'connectedElsewhere'],
  ['signup_disabled', 'notConnected'],
])

const FAILURE_BY_ERROR_CODE = new Map<ErrorCode, SocialFailure>([
  ['ERR_NOT_INVITED', 'notInvited'],
  ['ERR_INVALID_CODE', 'badLink'],
  ['ERR_RATE_LIMITED', 'tooManyAttempts'],
])

export function toCallbackQuery(answer: Record<string, unknown>): URLSearchParams {
  const given = CALLBACK_PARAMETERS.filter(name => typeof answer[name] === 'string')
  return new URLSearchParams(given.map(name => [name, String(answer[name])]))
}

/** Gives the URL that the browser goes to next. It never rejects: a failure leads to a page that explains it. */
export async function finishTrip(
  context: RouteContext,
  event: H3Event,
  provider: SocialProvider,
  query: URLSearchParams,
): Promise<string> {
  const trip = takeTrip(event, provider.id)
  let verdict: Verdict | undefined
  const arrival: Arrival = {
    async admit(identity) {
      verdict = await judge(context, event, identity, trip).catch((error: unknown) => refuse(failureOfError(error)))
      arrival.isNewcomer = verdict.kind === 'newcomer'
      return verdict.kind !== 'refused'
    },
  }

  const outcome = await arrivals.run(arrival, () => callBack(context, event, provider, query)).catch(failureOfError)
  if (outcome === 'secondStep') return startingPageOf(trip, { step: 'code' })
  if (outcome !== 'done') {
    if (verdict?.kind === 'newcomer') await verdict.takeBack()
    const failure = verdict?.kind === 'refused' ? verdict.failure : outcome
    return startingPageOf(trip, { error: failure, provider: provider.id })
  }

  if (verdict?.kind === 'connecting') {
    await finishInBackground(sendWayInNotice('connected', verdict.ownerAddress, trip.locale, provider.label))
  }
  // An address that the provider has not verified is a claim, like one that is typed into the sign-up form.
  if (verdict?.kind === 'newcomer' && !arrival.identity!.isAddressVerified) {
    await finishInBackground(sendVerification(context.auth, arrival.identity!.address!, trip.locale))
  }
  return destinationOf(trip)
}

async function callBack(
  { auth, limitCalls }: RouteContext,
  event: H3Event,
  provider: SocialProvider,
  query: URLSearchParams,
): Promise<'done' | 'secondStep' | SocialFailure> {
  limitCalls(event, '/callback')
  const response = await forwardForResponse(auth, event, `/callback/${provider.id}?${query}`)
  const code = new URL(response.headers.get('location')!).searchParams.get('error')
  if (code === null) return 'done'
  // Better Auth passes a provider's own error on in the same place.
  const isFromProvider = code === query.get('error')
  if (code === SECOND_STEP_CODE && !isFromProvider) return 'secondStep'

  const failure = FAILURE_BY_LIBRARY_CODE.get(code)
  if (!failure && isFromProvider) {
    const message = `${provider.label} answered with ${nameIssuerError({ code })}. Check the client's registration there.`
    reportSparingly(`${provider.id} callback`, authError('provider', message))
  }
  return failure ?? 'failed'
}

async function judge({ auth, findSession }: RouteContext, event: H3Event, identity: SocialIdentity, trip: Trip): Promise<Verdict> {
  const { providerId, subject, address, connectingUserId } = identity
  const { internalAdapter } = await auth.$context
  const ownerId = (await internalAdapter.findAccountByKey({ providerId, accountId: subject }))?.userId
  const session = await findSession(event)
  const user = session?.user

  if (connectingUserId !== undefined) {
    // The browser must still be signed in as whoever set out, or one person's identity could end up on another's account.
    if (!session || user?.id !== connectingUserId) return refuse('expired')
    // The owner may have added a second factor during the visit.
    if ((await describeFactors(auth, session)).needsSecondFactor) return refuse('expired')
    if (ownerId !== undefined) return ownerId === user.id ? { kind: 'known' } : refuse('connectedElsewhere')
    const hasAnother = (await internalAdapter.findAccounts(user.id)).some(account => account.providerId === providerId)
    return hasAnother ? refuse('alreadyConnected') : { kind: 'connecting', ownerAddress: user.email! }
  }

  // Someone who is asked to sign in again must not find themselves in another account, or in a new one.
  if (user && ownerId !== user.id) return refuse('notConnected')
  if (ownerId !== undefined) return { kind: 'known' }
  if (address === null) return refuse('noAddress')
  // Before Better Auth looks for the address, so that a closed site tells no stranger which ones are taken.
  const { takeBack } = await admitSignUp({ email: address, code: trip.code, clientAddress: getClientAddress(event) })
  return { kind: 'newcomer', takeBack }
}

function refuse(failure: SocialFailure): Verdict {
  return { kind: 'refused', failure }
}

function failureOfError(error: unknown): SocialFailure {
  const failure = isGatehouseError(error) ? FAILURE_BY_ERROR_CODE.get(error.code) : undefined
  if (!failure) reportSparingly('social callback', error)
  return failure ?? 'failed'
}
