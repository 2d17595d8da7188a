import type { Mailed } from '../../shared/local-account'
import { postToLocal } from '../providers/local/client'
import { useSignInStep } from '../providers/local/sign-in-step'
import type { SignInOutcome } from '../providers/local/sign-in-step'
import { useAccessStore } from '../session/access-store'
import { useRequestFetch, useRouter } from '#imports'

export interface UseGatehouseLocalAccount {
  /** These two open `returnTo`, a path of this app. Without it they stay, and the session is current when they resolve. */
  signIn: (form: { email: string, password: string }, returnTo?: string) => Promise<SignInOutcome>
  /** `code` is the token of an invitation or of the setup link, which a closed site asks for. */
  signUp: (form: { name: string, email: string, password: string, code?: string }, returnTo?: string) => Promise<void>
  requestPasswordReset: (form: { email: string }) => Promise<Mailed>
  /** Gives the account's address, for a password manager, or rejects if the link no longer works. It does not use the link up. */
  checkResetLink: (token: string) => Promise<{ email: string }>
  resetPassword: (form: { token: string, newPassword: string }) => Promise<void>
  changePassword: (form: { currentPassword: string, newPassword: string }) => Promise<void>
  rename: (form: { name: string }) => Promise<void>
  resendVerification: () => Promise<Mailed>
  verifyEmail: (token: string) => Promise<void>
}

/** The forms of the `local` provider. Each rejects with an error that `describeFailure` explains. */
export function useGatehouseLocalAccount(): UseGatehouseLocalAccount {
  const access = useAccessStore()
  const router = useRouter()
  const requestFetch = useRequestFetch()
  const takeStep = useSignInStep()

  async function changeSession(path: string, form: object, returnTo?: string): Promise<void> {
    await postToLocal(path, form)
    await (returnTo === undefined ? access.refresh() : router.replace(returnTo))
  }

  function openLink<Answer>(path: string, token: string): Promise<Answer> {
    return requestFetch(`/api/auth/local/${path}`, { query: { token } }) as Promise<Answer>
  }

  return {
    signIn: (form, returnTo) => takeStep('sign-in/email', form, returnTo),
    signUp: (form, returnTo) => changeSession('sign-up/email', form, returnTo),
    requestPasswordReset: form => postToLocal<Mailed>('request-password-reset', form),
    checkResetLink: token => openLink('reset-password', token),
    resetPassword: form => changeSession('reset-password', form),
    changePassword: form => changeSession('change-password', form),
    rename: form => changeSession('update-user', form),
    resendVerification: () => postToLocal<Mailed>('send-verification-email'),
    async verifyEmail(token) {
      await openLink('verify-email', token)
      if (import.meta.client) await access.refresh()
    },
  }
}
