import { isGatehouseError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { createSharedLimit } from '../http/shared-limit'

const failures = createSharedLimit(inEnglish('limit.links'), { linksByUser: { max: 20, windowMs: 10 * 60 * 1000 } })

/** Runs an attempt with an invitation token or setup code. It is counted first, so that parallel guesses count too. */
export async function attemptCode<Result>(guesser: string, attempt: () => Promise<Result>): Promise<Result> {
  const keys = { linksByUser: guesser }
  await failures.spend(keys)
  let wasWrong = false
  try {
    return await attempt()
  }
  catch (error) {
    wasWrong = isGatehouseError(error) && error.code === 'ERR_INVALID_CODE'
    throw error
  }
  finally {
    if (!wasWrong) await failures.refund(keys)
  }
}
