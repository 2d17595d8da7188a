import { z } from 'zod'
import { answer, named } from '../../answer'
import { capability, channel, count, flag, ok, roleLabel, text, time } from '../../answers'
import { ACME, ADA, LATER, TIME } from '../../samples'

export const signIn = answer('SignInAnswer', z.union([
  ok.schema,
  z.object({ twoFactorRedirect: z.literal(true), twoFactorMethods: z.array(z.literal('totp')) })
    .describe('Nobody is signed in until a code is given.'),
]), { ok: true })

export const resetLink = answer('ResetLink', ok.schema.extend({ email: text }), { ok: true, email: ADA.email })

export const earlierAccount = named('EarlierAccount', z.object({
  displayName: text.nullable(),
  createdAt: time,
  capabilities: z.array(capability),
  workspaces: z.array(z.object({ name: text, ...roleLabel, otherMembers: count, apiKeys: count, invitations: count })),
  hasMoreWorkspaces: flag,
  isDeclined: flag,
}))
export const earlier = answer('EarlierAccountAnswer', z.object({ earlier: earlierAccount.nullable() }), {
  earlier: {
    displayName: ADA.displayName,
    createdAt: TIME,
    capabilities: [],
    workspaces: [{ name: ACME.name, role: 'owner', otherMembers: 2, apiKeys: 0, invitations: 0 }],
    hasMoreWorkspaces: false,
    isDeclined: false,
  },
})

export const pendingAddress = answer('PendingAddress', z.object({ email: text, expiresAt: time }), {
  email: 'ada@example.org',
  expiresAt: LATER,
})
export const addressChange = answer(
  'AddressChange',
  z.object({ pending: pendingAddress.schema.nullable() }),
  { pending: pendingAddress.example },
)
export const startedAddressChange = answer(
  'StartedAddressChange',
  z.object({ channel, pending: pendingAddress.schema }),
  { channel: 'smtp', pending: pendingAddress.example },
)

export const session = answer('LocalSession', z.object({
  id: text.describe('It names the session, and is no credential.'),
  isCurrent: flag,
  device: z.object({ browser: text.nullable(), system: text.nullable(), kind: z.enum(['desktop', 'mobile', 'tablet']).nullable() }),
  createdAt: time,
  lastUsedAt: time,
}), {
  id: 'Hs7dK2mQ9xB4vN1c',
  isCurrent: true,
  device: { browser: 'Firefox', system: 'Linux', kind: 'desktop' },
  createdAt: TIME,
  lastUsedAt: TIME,
})

// Passkeys and the authenticator app

export const passkey = answer(
  'Passkey',
  z.object({ id: text, name: text.nullable(), createdAt: time, verifiesUser: flag }),
  { id: 'Pk5tW8yR3nM6bV2z', name: 'Laptop', createdAt: TIME, verifiesUser: true },
)
export const factors = answer('Factors', z.object({
  passkeys: z.array(passkey.schema),
  authenticatorApp: z.object({ recoveryCodesLeft: count }).nullable(),
  hasPassword: flag,
  needsSecondFactor: flag,
  needsRecentSignIn: flag,
}), { passkeys: [passkey.example], authenticatorApp: null, hasPassword: true, needsSecondFactor: false, needsRecentSignIn: false })

const credentials = z.array(z.object({ id: text, type: z.literal('public-key'), transports: z.array(text).optional() }))

export const requestOptions = answer('PasskeyRequestOptions', z.object({
  rpId: text,
  challenge: text,
  timeout: count,
  userVerification: text,
  allowCredentials: credentials.optional(),
}).describe('WebAuthn\'s `PublicKeyCredentialRequestOptionsJSON`.'), {
  rpId: 'app.example.com',
  challenge: 'Y2hhbGxlbmdl',
  timeout: 60000,
  userVerification: 'preferred',
})
export const creationOptions = answer('PasskeyCreationOptions', z.object({
  challenge: text,
  rp: z.object({ id: text, name: text }),
  user: z.object({ id: text, name: text, displayName: text }),
  pubKeyCredParams: z.array(z.object({ alg: count, type: z.literal('public-key') })),
  timeout: count,
  attestation: text,
  excludeCredentials: credentials,
  authenticatorSelection: z.object({ residentKey: text, requireResidentKey: flag, userVerification: text }),
  extensions: z.object({ credProps: flag }),
  hints: z.array(text),
}).describe('WebAuthn\'s `PublicKeyCredentialCreationOptionsJSON`.'), {
  challenge: 'Y2hhbGxlbmdl',
  rp: { id: 'app.example.com', name: 'app.example.com' },
  user: { id: 'dXNlcg', name: ADA.email, displayName: ADA.email },
  pubKeyCredParams: [{ alg: -7, type: 'public-key' }],
  timeout: 60000,
  attestation: 'none',
  excludeCredentials: [],
  authenticatorSelection: { residentKey: 'required', requireResidentKey: true, userVerification: 'preferred' },
  extensions: { credProps: true },
  hints: [],
})

export const recoveryCodes = answer('RecoveryCodes', z.object({ backupCodes: z.array(text) }), { backupCodes: ['k7m2-p9xq-4tw8-b3nd'] })
export const appSetup = answer('AuthenticatorAppSetup', recoveryCodes.schema.extend({ totpURI: text }), {
  totpURI: 'otpauth://totp/app.example.com:ada%40example.com?secret=JBSWY3DPEHPK3PXP&issuer=app.example.com',
  ...recoveryCodes.example,
})

// Social sign-in

export const socialProvider = named('SocialProvider', z.object({ id: text, label: text }))
export const socialProviders = answer(
  'SocialProviders',
  z.object({ providers: z.array(socialProvider) }),
  { providers: [{ id: 'github', label: 'GitHub' }] },
)
export const connection = answer(
  'SocialConnection',
  z.object({ id: text, providerId: text.describe('`credential` is the password.'), address: text.nullable(), createdAt: time }),
  { id: 'Ac9fJ4hL7sD2gT5e', providerId: 'github', address: ADA.email, createdAt: TIME },
)
export const departure = answer(
  'SocialDeparture',
  z.object({ url: text.describe('Send the browser there.'), redirect: z.literal(true) }),
  { url: 'https://github.com/login/oauth/authorize?client_id=…&state=…', redirect: true },
)
