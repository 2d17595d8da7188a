import { STATUS_CODES } from 'node:http'
import { createError, setResponseHeader } from 'h3'
import type { H3Event } from 'h3'
import { isGatehouseError, STATUS_BY_ERROR_CODE } from '../../../shared/errors'
import { reportError } from '../../../shared/report'
import { wordingFor } from './language'

// One failure reaches each of a page's inner fetches, and is reported once.
const reported = new WeakSet<object>()

/** Turns our errors into HTTP errors with a stable `data.code`. The cause goes to the log, never to the client. */
export function toHttpError(event: H3Event, error: unknown): unknown {
  if (!isGatehouseError(error)) return error
  const statusCode = STATUS_BY_ERROR_CODE[error.code]
  if (statusCode >= 500 && !reported.has(error)) {
    reported.add(error)
    reportError(error)
  }
  const { retryAfterSeconds } = error.tags
  if (retryAfterSeconds !== undefined) setResponseHeader(event, 'retry-after', Number(retryAfterSeconds))
  const message = (error.sentences ?? [error.message]).map(wordingFor(event).translate).join(' ')
  return createError({ statusCode, statusMessage: STATUS_CODES[statusCode], message, data: { ...error.tags, code: error.code } })
}
