import type { SignInAnswer } from '../../../shared/factors'
import { useAccessStore } from '../../session/access-store'
import { postToLocal } from './client'
import { useRouter } from '#imports'

export interface SignInOutcome {
  /** Nobody is signed in yet, and the page has stayed: ask for a code from the authenticator app. */
  needsCode: boolean
}

/** Sends one step of a sign-in. After the last it opens `returnTo`, or else brings the session up to date. */
export function useSignInStep(): (path: string, form: object, returnTo?: string) => Promise<SignInOutcome> {
  const access = useAccessStore()
  const router = useRouter()

  return async (path, form, returnTo) => {
    const needsCode = 'twoFactorRedirect' in await postToLocal<SignInAnswer>(path, form)
    if (!needsCode) await (returnTo === undefined ? access.refresh() : router.replace(returnTo))
    return { needsCode }
  }
}
