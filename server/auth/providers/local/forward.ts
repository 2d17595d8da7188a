import type { Auth } from 'better-auth'
import { appendResponseHeader } from 'h3'
import type { H3Event } from 'h3'
import { authError, err } from '../../../../shared/errors'
import type { ErrorCode } from '../../../../shared/errors'
import type { SignInAnswer } from '../../../../shared/factors'
import { inEnglish } from '../../../../shared/messages/english'
import { LOCALE_HEADER } from '../../../../shared/messages/locale'
import { reportError } from '../../../../shared/report'
import { getClientAddress } from '../../http/client-address'
import { namedLocaleOf } from '../../http/language'
import { rateLimitedError } from '../../http/rate-limit'
import { readHeader } from '../../http/request'
import { useSite } from '../../settings/runtime'
import { codeOf } from '../../stores/postgres/faults'
import { BASE_PATH, CLIENT_ADDRESS_HEADER, loggedFailures } from './better-auth'
import { ACCEPTED_COOKIE, listFlowCookies } from './cookies'
import type { LocalEvent } from './cookies'
import { calls, SECOND_STEP_CODE } from './session-gate'
import type { Call, Proof } from './session-gate'

export const BAD_LINK: [ErrorCode, string] = ['ERR_INVALID_INPUT', inEnglish('error.badLink')]
export const BAD_PASSKEY: [ErrorCode, string] = ['ERR_INVALID_INPUT', inEnglish('error.badPasskey')]
export const WRONG_CODE: [ErrorCode, string] = ['ERR_INVALID_INPUT', inEnglish('error.wrongCode')]
export const SIGN_IN_ENDED: [ErrorCode, string] = ['ERR_UNAUTHENTICATED', inEnglish('error.signInEnded')]
const ADDRESS_TAKEN: [ErrorCode, string] = ['ERR_CONFLICT', inEnglish('error.addressTaken')]
const UNIQUE_VIOLATION = '23505'
const MAX_USER_AGENT_LENGTH = 512
const KNOWN_REFUSALS = new Map<string, [ErrorCode, string]>([
  ['INVALID_EMAIL_OR_PASSWORD', ['ERR_UNAUTHENTICATED', inEnglish('error.wrongSignIn')]],
  ['INVALID_PASSWORD', ['ERR_INVALID_INPUT', inEnglish('error.wrongPassword')]],
  ['CREDENTIAL_ACCOUNT_NOT_FOUND', ['ERR_CONFLICT', inEnglish('error.noPassword')]],
  ['USER_ALREADY_EXISTS_USE_ANOTHER_EMAIL', ADDRESS_TAKEN],
  ['UNAUTHORIZED', ['ERR_UNAUTHENTICATED', inEnglish('denial.signIn')]],
  ['INVALID_TOKEN', BAD_LINK],
  ['TOKEN_EXPIRED', BAD_LINK],
  ['INVALID_CODE', WRONG_CODE],
  ['INVALID_BACKUP_CODE', WRONG_CODE],
  ['INVALID_TWO_FACTOR_COOKIE', SIGN_IN_ENDED],
  ['TOO_MANY_ATTEMPTS_REQUEST_NEW_CODE', SIGN_IN_ENDED],
  ['TOTP_ALREADY_ENABLED', ['ERR_CONFLICT', inEnglish('error.hasAuthenticatorApp')]],
  ['CHALLENGE_NOT_FOUND', ['ERR_INVALID_INPUT', inEnglish('error.passkeyTooLate')]],
  ['PASSKEY_NOT_FOUND', ['ERR_UNAUTHENTICATED', inEnglish('error.unknownPasskey')]],
  ['YOU_ARE_NOT_ALLOWED_TO_REGISTER_THIS_PASSKEY', BAD_PASSKEY],
])
const PASSKEY_REFUSALS = ['AUTHENTICATION_FAILED', 'FAILED_TO_VERIFY_REGISTRATION']

export function unavailableError(cause?: unknown): Error {
  return authError('provider', inEnglish('outage.accounts'), cause)
}

export function rethrowAsUnavailable(cause: unknown): never {
  throw unavailableError(cause)
}

export function passCookies(event: H3Event, headers: Headers): void {
  for (const cookie of headers.getSetCookie()) appendResponseHeader(event, 'set-cookie', cookie)
}

export interface ForwardOptions {
  /** Leaves the session's cookie out, for an endpoint that would take the request for that session's. */
  isSignedOut?: boolean
  /** For the session that Better Auth makes if it accepts the request. */
  proof?: Proof
}

/** Calls one of Better Auth's endpoints for this request. Its answer stays here, since some hold the session token. */
export async function forward(auth: Auth, event: H3Event, path: string, body?: object): Promise<{ ok: true }> {
  await forwardForResponse(auth, event, path, body)
  return { ok: true }
}

/** Gives Better Auth's answer. Pass on only fields that you name, since some answers hold the session token. */
export async function forwardForAnswer<Answer>(...call: Parameters<typeof forwardForResponse>): Promise<Answer> {
  const response = await forwardForResponse(...call)
  return await response.json() as Answer
}

/** For the first step of a sign-in, which the session gate may hold back. */
export async function forwardSignIn(auth: Auth, event: H3Event, path: string, body: object): Promise<SignInAnswer> {
  const { code } = await forwardForAnswer<{ code?: string }>(auth, event, path, body)
  return code === SECOND_STEP_CODE ? { twoFactorRedirect: true, twoFactorMethods: ['totp'] } : { ok: true }
}

/** Gives a success or a redirect, whose cookies are passed on already, and throws any refusal as an error of ours. */
export async function forwardForResponse(
  auth: Auth,
  event: H3Event,
  path: string,
  body?: object,
  options?: ForwardOptions,
): Promise<Response> {
  const site = useSite()
  const accepted = (event as LocalEvent)[ACCEPTED_COOKIE]
  const sessionCookie = options?.isSignedOut ? undefined : accepted?.header
  const request = new Request(site.origin + BASE_PATH + path, {
    method: body ? 'POST' : 'GET',
    body: body && JSON.stringify(body),
    headers: {
      'origin': site.origin,
      'content-type': 'application/json',
      'cookie': [sessionCookie ?? [], listFlowCookies(event, site)].flat().join('; '),
      'user-agent': readHeader(event, 'user-agent')?.slice(0, MAX_USER_AGENT_LENGTH) ?? '',
      [CLIENT_ADDRESS_HEADER]: getClientAddress(event) ?? '0.0.0.0',
      [LOCALE_HEADER]: namedLocaleOf(event) ?? '',
    },
  })
  const failures: unknown[] = []
  const call: Call = { startedAt: new Date(), current: accepted?.session, proof: options?.proof }
  const handle = (): Promise<Response> => loggedFailures.run(failures, () => auth.handler(request))
  const response = await calls.run(call, handle).catch(rethrowAsUnavailable)
  passCookies(event, response.headers)
  if (response.status >= 400) throw await toRefusal(response, failures, call)
  failures.forEach(cause => reportError(unavailableError(cause)))
  return response
}

async function toRefusal(response: Response, failures: unknown[], call: Call): Promise<Error> {
  if (response.status === 429) return rateLimitedError(inEnglish('limit.attempts'), Number(response.headers.get('x-retry-after') ?? 10))
  const { code = '', message } = await response.json().catch(() => ({})) as { code?: string, message?: string }
  // On Postgres, two sign-ups with one address can both pass Better Auth's own check.
  if (code === 'FAILED_TO_CREATE_USER' && codeOf(failures[0]) === UNIQUE_VIOLATION) return err(...ADDRESS_TAKEN)
  // A signature that does not hold is logged like a failure of the database, and is the sender's fault.
  if (PASSKEY_REFUSALS.includes(code) && response.status < 500 && !call.passkey) return err(...BAD_PASSKEY)
  // Another request has used a recovery code at the same moment, perhaps this one.
  if (response.status === 409 && call.proof?.twoFactorId) return err(...WRONG_CODE)
  if (failures.length > 0 || response.status >= 500 || code.startsWith('FAILED_TO_')) return unavailableError(failures[0])
  return err(...KNOWN_REFUSALS.get(code) ?? ['ERR_INVALID_INPUT', message ?? inEnglish('error.refused')])
}
