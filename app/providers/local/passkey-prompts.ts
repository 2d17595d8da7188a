// The browser's half of a passkey: asking the device, and saying why that failed.
import {
  browserSupportsWebAuthn, browserSupportsWebAuthnAutofill, startAuthentication, startRegistration, WebAuthnAbortService,
} from '@simplewebauthn/browser'
import type {
  AuthenticationResponseJSON, PublicKeyCredentialCreationOptionsJSON, PublicKeyCredentialRequestOptionsJSON, RegistrationResponseJSON,
} from '@simplewebauthn/browser'
import { canHavePasskeys } from '../../../shared/factors'
import { inEnglish } from '../../../shared/messages/english'
import { refusalInBrowser } from './client'

/** The server forgets a challenge after five minutes, and a sign-in page may stay open for longer. */
const RENEW_AUTOFILL_MS = 4 * 60_000

export function explainNoPasskeys(): string | undefined {
  if (location.hostname === '127.0.0.1') {
    return inEnglish('error.passkeysNeedLocalhost', { url: location.origin.replace('127.0.0.1', 'localhost') })
  }
  if (!canHavePasskeys(location.origin)) return inEnglish('error.passkeysNeedHttps')
  return browserSupportsWebAuthn() ? undefined : inEnglish('error.passkeysUnsupported')
}

export async function createPasskey(): Promise<RegistrationResponseJSON> {
  requirePasskeys()
  const optionsJSON = await $fetch<PublicKeyCredentialCreationOptionsJSON>('/api/auth/local/passkey/generate-register-options')
  return startRegistration({ optionsJSON }).catch(failure => rethrowExplained(failure, optionsJSON.rp.id))
}

export async function askForPasskey(): Promise<AuthenticationResponseJSON> {
  requirePasskeys()
  const optionsJSON = await fetchChallenge()
  return startAuthentication({ optionsJSON }).catch(failure => rethrowExplained(failure, optionsJSON.rpId))
}

/** Nobody has asked for this, so a failure is no news: it gives null, and the form works without it. */
export async function waitForAutofill(signal: AbortSignal): Promise<AuthenticationResponseJSON | null> {
  if (explainNoPasskeys() || !await browserSupportsWebAuthnAutofill()) return null
  signal.addEventListener('abort', () => WebAuthnAbortService.cancelCeremony())
  for (;;) {
    // Tabs share the challenge's cookie, so one in the background must not replace it.
    while (document.hidden) await new Promise(resolve => document.addEventListener('visibilitychange', resolve, { once: true }))
    const optionsJSON = await fetchChallenge(signal).catch(() => null)
    if (!optionsJSON || signal.aborted) return null

    let isStale = false
    const renewal = setTimeout(() => {
      isStale = true
      WebAuthnAbortService.cancelCeremony()
    }, RENEW_AUTOFILL_MS)
    const response = await startAuthentication({ optionsJSON, useBrowserAutofill: true }).catch(() => null)
    clearTimeout(renewal)
    if (response || !isStale) return response
  }
}

function fetchChallenge(signal?: AbortSignal): Promise<PublicKeyCredentialRequestOptionsJSON> {
  return $fetch<PublicKeyCredentialRequestOptionsJSON>('/api/auth/local/passkey/generate-authenticate-options', { signal })
}

function requirePasskeys(): void {
  const reason = explainNoPasskeys()
  if (reason) throw refusalInBrowser('ERR_INVALID_INPUT', reason)
}

/** For privacy, a browser does not tell a cancelled prompt from a device that has no passkey. */
function rethrowExplained({ name }: Error, host: string | undefined): never {
  if (name === 'SecurityError') throw refusalInBrowser('ERR_INVALID_INPUT', inEnglish('error.passkeysElsewhere', { host }))
  if (name === 'InvalidStateError') throw refusalInBrowser('ERR_CONFLICT', inEnglish('error.passkeyOnDevice'))
  throw refusalInBrowser('ERR_INVALID_INPUT', inEnglish('error.passkeyCancelled'))
}
