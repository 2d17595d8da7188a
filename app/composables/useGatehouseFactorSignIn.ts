import { askForPasskey, waitForAutofill } from '../providers/local/passkey-prompts'
import { useSignInStep } from '../providers/local/sign-in-step'
import type { SignInOutcome } from '../providers/local/sign-in-step'

/** Each opens `returnTo` once the person is signed in. Without it they stay, and the session is current when they resolve. */
export interface UseGatehouseFactorSignIn {
  signInWithPasskey: (returnTo?: string) => Promise<SignInOutcome>
  /**
   * Has the browser offer its passkeys in a field with `autocomplete="username webauthn"`, and signs in with the one that is picked.
   * Gives null if the browser cannot, or once `signal` aborts.
   */
  autofillPasskey: (signal: AbortSignal, returnTo?: string) => Promise<SignInOutcome | null>
  /** The second step. These two reject with `ERR_UNAUTHENTICATED` if the first must be taken again. */
  submitCode: (form: { code: string }, returnTo?: string) => Promise<void>
  submitRecoveryCode: (form: { code: string }, returnTo?: string) => Promise<void>
}

/** Signing in to `local` with more than a password. Each rejects with an error that `describeFailure` explains. */
export function useGatehouseFactorSignIn(): UseGatehouseFactorSignIn {
  const takeStep = useSignInStep()

  return {
    signInWithPasskey: async returnTo => takeStep('passkey/verify-authentication', { response: await askForPasskey() }, returnTo),
    async autofillPasskey(signal, returnTo) {
      const response = await waitForAutofill(signal)
      return response && takeStep('passkey/verify-authentication', { response }, returnTo)
    },
    submitCode: async (form, returnTo) => void await takeStep('two-factor/verify-totp', form, returnTo),
    submitRecoveryCode: async (form, returnTo) => void await takeStep('two-factor/verify-backup-code', form, returnTo),
  }
}
