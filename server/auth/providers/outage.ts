import { authError, isGatehouseError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { keepRunning } from '../hosting/workers'

/** Whatever a provider throws is an outage, never "signed out". */
export function toProviderOutage(cause: unknown): Error {
  return isGatehouseError(cause) ? cause : authError('provider', inEnglish('outage.provider'), cause)
}

/** Rejects with `tooLate()` unless `work` has settled within `waitMs`. The work itself runs on. */
export function beforeDeadline<Result>(work: Promise<Result>, waitMs: number, tooLate: () => Error): Promise<Result> {
  keepRunning(work)
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(tooLate()), waitMs)
    work.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}
