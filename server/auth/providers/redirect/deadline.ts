import { authError, isGatehouseError } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import { beforeDeadline } from '../outage'

/** A refresh can take three answers: discovery, tokens and userinfo. */
const REQUEST_WAIT_MS = 5000
/** A callback can take four, and cannot be tried again: its code works once. */
export const CALLBACK_WAIT_MS = 12_000
/** Longer than a request waits: hanging up on a slow refresh would lose the token that it has just rotated. */
export const ISSUER_TIMEOUT_MS = 15_000

/** The issuer's answer, or `ERR_AUTH` if it fails or is slow. The call itself runs on. */
export function awaitIssuer<Answer>(call: Promise<Answer>, waitMs = REQUEST_WAIT_MS): Promise<Answer> {
  return beforeDeadline(call, waitMs, () => new Error(`No answer within ${waitMs} ms.`)).catch((cause: unknown) => {
    throw isGatehouseError(cause) ? cause : authError('provider', inEnglish('outage.providerAnswer'), cause)
  })
}
