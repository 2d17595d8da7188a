import { authError } from '../../../shared/errors'
import { reportError } from '../../../shared/report'
import { beforeDeadline } from '../providers/outage'
import { platform } from './platform'

const MAX_WAIT_MS = 4000

/**
 * For work that an answer does not depend on. A server lets it run on. A serverless host would drop it with the
 * response, so there the request waits for it, though not for ever. Never rejects.
 */
export async function finishInBackground(work: Promise<unknown>): Promise<void> {
  const reported = work.catch(reportError)
  if (!platform.isServerless) return
  const tooLate = (): Error => authError('listener', `Background work took more than ${MAX_WAIT_MS} ms, so the host may cut it short.`)
  await beforeDeadline(reported, MAX_WAIT_MS, tooLate).catch(reportError)
}
