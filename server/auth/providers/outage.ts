import { authError, isGatehouseError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'

/** Whatever a provider throws is an outage, never "signed out". */
export function toProviderOutage(cause: unknown): Error {
  return isGatehouseError(cause) ? cause : authError('provider', inEnglish('outage.provider'), cause)
}
