import { computed, onMounted, ref, shallowRef } from 'vue'
import type { ComputedRef } from 'vue'
import type { Factors, Passkey } from '../../shared/factors'
import { postToLocal } from '../providers/local/client'
import { createPasskey, explainNoPasskeys } from '../providers/local/passkey-prompts'
import { useAccessStore } from '../session/access-store'
import { useSiteName } from '../session/page-context'
import { describeFailure } from '../session/request-error'

/** Needed if `factors.hasPassword`. */
type WithPassword = { password?: string }

export interface AuthenticatorSetup {
  /** For a QR code. It holds the secret, so draw it in the browser. */
  totpURI: string
  /** They work once `confirmApp` has, and cannot be read again. */
  backupCodes: string[]
}

export interface UseGatehouseFactors {
  /** Null until the browser has loaded them. */
  factors: ComputedRef<Factors | null>
  /** Why they could not be loaded. */
  error: ComputedRef<string | undefined>
  /** Why this page or browser cannot use passkeys, if it cannot. */
  whyNoPasskeys: ComputedRef<string | undefined>
  refresh: () => Promise<void>
  addPasskey: (form?: { name?: string }) => Promise<Passkey>
  renamePasskey: (form: { id: string, name: string }) => Promise<void>
  removePasskey: (form: { id: string }) => Promise<void>
  setUpApp: (form: WithPassword) => Promise<AuthenticatorSetup>
  confirmApp: (form: { code: string }) => Promise<void>
  replaceRecoveryCodes: (form: WithPassword) => Promise<{ backupCodes: string[] }>
  turnOffApp: (form: WithPassword) => Promise<void>
}

/** One's own passkeys and authenticator app under `local`. Each change rejects with an error that `describeFailure` explains. */
export function useGatehouseFactors(): UseGatehouseFactors {
  const access = useAccessStore()
  const issuer = useSiteName()
  const factors = shallowRef<Factors | null>(null)
  const error = ref<string>()
  const whyNoPasskeys = ref<string>()

  async function refresh(): Promise<void> {
    try {
      factors.value = await $fetch<Factors>('/api/auth/local/factors')
      error.value = undefined
    }
    catch (failure) {
      error.value = describeFailure(failure).message
    }
  }

  /** A change can give the session a second factor, or take it away. */
  async function change<Answer>(path: string, form: object): Promise<Answer> {
    const answer = await postToLocal<Answer>(path, form)
    await Promise.all([refresh(), access.refresh()])
    return answer
  }

  onMounted(async () => {
    whyNoPasskeys.value = explainNoPasskeys()
    await refresh()
  })

  return {
    factors: computed(() => factors.value),
    error: computed(() => error.value),
    whyNoPasskeys: computed(() => whyNoPasskeys.value),
    refresh,
    addPasskey: async form => change('passkey/verify-registration', { ...form, response: await createPasskey() }),
    renamePasskey: async form => void await change('passkey/update-passkey', form),
    removePasskey: async form => void await change('passkey/delete-passkey', form),
    setUpApp: form => postToLocal('two-factor/enable', { ...form, issuer }),
    confirmApp: async form => void await change('two-factor/verify-totp', form),
    replaceRecoveryCodes: form => change('two-factor/generate-backup-codes', form),
    turnOffApp: async form => void await change('two-factor/disable', form),
  }
}
