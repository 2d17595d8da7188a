import type { ErrorCode } from '../../../shared/errors'
import type { AuthClient } from '../registered'
import { useAuthProviderId } from '../registered'

/** Not `type="email"`: browsers then refuse an ö before the @, and may rewrite the domain into another. */
export const EMAIL_INPUT = {
  inputmode: 'email',
  autocomplete: 'username',
  autocapitalize: 'none',
  autocorrect: 'off',
  spellcheck: false,
} as const

export function postToLocal<Answer = unknown>(path: string, body?: object): Promise<Answer> {
  return $fetch<Answer>(`/api/auth/local/${path}`, { method: 'POST', body }) as Promise<Answer>
}

/** A refusal that needed no server, in the shape of one that did, so that `describeFailure` explains both. */
export function refusalInBrowser(code: ErrorCode, message: string): Error {
  return Object.assign(new Error(message), { data: { message, data: { code } } })
}

/** For pages that exist only under this provider. */
export function isLocalProvider(): boolean {
  return useAuthProviderId() === 'local'
}

export const localClient: AuthClient = {
  id: 'local',
  signOut: async () => void await postToLocal('sign-out'),
}
