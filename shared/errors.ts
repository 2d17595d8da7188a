import { inEnglish } from './messages/english'

/** Every error code, with the HTTP status that it answers. Codes are stable; messages are for people. */
export const STATUS_BY_ERROR_CODE = {
  ERR_INVALID_INPUT: 400,
  ERR_UNKNOWN_TARGET: 400,
  ERR_UNAUTHENTICATED: 401,
  ERR_FORBIDDEN: 403,
  ERR_CROSS_ORIGIN: 403,
  ERR_SUSPENDED: 403,
  /** The site is closed, and the caller has no user. */
  ERR_NOT_INVITED: 403,
  /** The caller must sign in again first. */
  ERR_RECENT_SIGN_IN: 403,
  /** An invitation or setup link that is unknown, used, withdrawn or expired. */
  ERR_INVALID_CODE: 403,
  ERR_NOT_FOUND: 404,
  ERR_CONFLICT: 409,
  /** A browser's request names no workspace, and its tabs are in several. */
  ERR_AMBIGUOUS_WORKSPACE: 409,
  ERR_LAST_OWNER: 409,
  ERR_LAST_ADMIN: 409,
  ERR_LOCKOUT: 409,
  ERR_NO_TOKEN: 409,
  ERR_LIMIT: 409,
  ERR_TOO_LARGE: 413,
  ERR_RATE_LIMITED: 429,
  ERR_SETTINGS: 500,
  ERR_INTERNAL: 500,
  /** An app's own store lacks an optional method. `tags.method` names it. */
  ERR_UNSUPPORTED: 501,
  /** A part of auth failed, so no answer is possible. `tags.stage` says which. */
  ERR_AUTH: 503,
} as const

export type ErrorCode = keyof typeof STATUS_BY_ERROR_CODE

/** Tags reach logs and clients, so they never hold a credential or session content. */
export type ErrorTags = Readonly<Record<string, string | number>>

export interface ErrorDetails {
  tags?: ErrorTags
  cause?: unknown
  /** Those that the message joins, so that each can be translated. */
  sentences?: string[]
}

export class GatehouseError extends Error {
  override readonly name = 'GatehouseError'
  readonly code: ErrorCode
  readonly tags: ErrorTags
  readonly sentences?: string[]

  constructor(code: ErrorCode, message: string, { tags = {}, cause, sentences }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause })
    this.code = code
    this.tags = tags
    this.sentences = sentences
  }
}

export function err(code: ErrorCode, message: string, details?: ErrorDetails): GatehouseError {
  return new GatehouseError(code, message, details)
}

export type AuthStage = 'registry' | 'provider' | 'store' | 'filter' | 'listener' | 'notifier' | 'broker' | 'resource'

export function authError(stage: AuthStage, message: string, cause?: unknown): GatehouseError {
  return err('ERR_AUTH', message, { tags: { domain: 'auth', stage }, cause })
}

export function isGatehouseError(value: unknown): value is GatehouseError {
  return value instanceof GatehouseError
}

/** One answer for "not yours" and "not there", so that ids cannot be probed. */
export function notAMemberError(): GatehouseError {
  return err('ERR_FORBIDDEN', inEnglish('error.notYourWorkspace'), { tags: { deniedBy: 'workspace' } })
}

export function invalidCursorError(): GatehouseError {
  return err('ERR_INVALID_INPUT', inEnglish('input.badCursor'))
}

export function suspendedError(): GatehouseError {
  return err('ERR_SUSPENDED', inEnglish('error.suspended'))
}

export function needsPersonError(): GatehouseError {
  return err('ERR_FORBIDDEN', inEnglish('error.needsPerson'), { tags: { deniedBy: 'scope' } })
}

export function unsupportedError(method: string): GatehouseError {
  return err('ERR_UNSUPPORTED', inEnglish('error.unsupported', { method }), { tags: { method } })
}
