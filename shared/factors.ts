// Passkeys and the authenticator app of the `local` provider, as the browser and the server both know them.
import { z } from 'zod'
import { nameSchema } from './input'
import { localForms } from './local-account'
import { inEnglish } from './messages/english'

export interface Passkey {
  id: string
  name: string | null
  createdAt: string
  /** Whether it asked for a PIN, a face or a fingerprint when it was added. Only then can it be a second factor. */
  verifiesUser: boolean
}

export interface Factors {
  passkeys: Passkey[]
  /** Null until a code has confirmed it. */
  authenticatorApp: { recoveryCodesLeft: number } | null
  /** If so, each change to the authenticator app asks for it. */
  hasPassword: boolean
  /** The account has a second factor and this session has not shown it, so it may change none. */
  needsSecondFactor: boolean
  /** The sign-in is too long ago for a change. */
  needsRecentSignIn: boolean
}

/** What a first step answers. With `twoFactorRedirect`, nobody is signed in until a code is given. */
export type SignInAnswer = { ok: true } | { twoFactorRedirect: true, twoFactorMethods: ['totp'] }

export const RECOVERY_CODE_LENGTH = 16

/** Apps show a code in groups, and people copy it so. */
function typedCode(pattern: RegExp, message: string): z.ZodString {
  return z.string({ error: message }).overwrite(code => code.replace(/[\s-]/g, '').toLowerCase()).regex(pattern, message)
}

const passkeyId = z.string().regex(/^[\w-]{1,64}$/)
const passkeyName = nameSchema(inEnglish('field.passkeyName'))
const base64Url = z.string().regex(/^[\w-]+$/)
const credential = z.looseObject({ id: base64Url })
const transports = z.array(z.string().regex(/^[\w-]{1,32}$/)).max(16)
const attestation = z.looseObject({ attestationObject: base64Url, transports: transports.optional() })
const password = localForms.signIn.shape.password.optional()

export const factorForms = {
  addPasskey: z.object({ response: credential.extend({ response: attestation }), name: passkeyName.optional() }),
  signInWithPasskey: z.object({ response: credential }),
  renamePasskey: z.object({ id: passkeyId, name: passkeyName }),
  removePasskey: z.object({ id: passkeyId }),
  setUpApp: z.object({ password, issuer: nameSchema(inEnglish('field.siteName')).optional() }),
  changeApp: z.object({ password }),
  appCode: z.object({ code: typedCode(/^\d{6}$/, inEnglish('input.enterAppCode')) }),
  recoveryCode: z.object({ code: typedCode(new RegExp(`^[a-z0-9]{${RECOVERY_CODE_LENGTH}}$`), inEnglish('input.enterRecoveryCode')) }),
}

/** Browsers bind a passkey to a name, never to an IP address, and want https everywhere but on localhost. */
export function canHavePasskeys(origin: string): boolean {
  const { protocol, hostname } = new URL(origin)
  const isIpAddress = /^[\d.]+$|^\[/.test(hostname)
  return !isIpAddress && (protocol === 'https:' || /(?:^|\.)localhost$/.test(hostname))
}
