import { z } from 'zod'
import { factorForms } from '../../../../shared/factors'
import { pageQuery } from '../../../../shared/input'
import { localForms } from '../../../../shared/local-account'
import { socialForms } from '../../../../shared/social-sign-in'
import { listOf, pageOf } from '../../answer'
import { mailed, ok } from '../../answers'
import type { ProviderRoutes } from '../../operation'
import { ADA, LINK_TOKEN, PASSWORD, SITE } from '../../samples'
import * as answers from './answers'
import { CALLBACK_EXAMPLE, callbackQuery } from '../redirect/routes'

const { email } = ADA
const token = LINK_TOKEN
const password = PASSWORD
const newPassword = 'a longer and newer one'
const passkeyId = answers.passkey.example.id
const credential = { id: 'Y3JlZGVudGlhbA', rawId: 'Y3JlZGVudGlhbA', type: 'public-key', clientExtensionResults: {} }
const socialCallback = callbackQuery.extend({ user: z.string().optional(), device_id: z.string().optional() })

const passwordRoutes: ProviderRoutes = {
  'POST /sign-up/email': {
    summary: 'Sign up',
    takes: { access: 'public', body: localForms.signUp },
    body: { name: ADA.displayName, email, password },
    answer: ok,
  },
  'POST /sign-in/email': {
    summary: 'Sign in with a password',
    takes: { access: 'public', body: localForms.signIn },
    body: { email, password },
    answer: answers.signIn,
  },
  'POST /sign-out': { summary: 'Sign out', takes: { access: 'public' }, answer: ok },
  'POST /request-password-reset': {
    summary: 'Mail a reset link',
    takes: { access: 'public', body: localForms.requestReset },
    body: { email },
    answer: mailed,
  },
  'GET /reset-password': {
    summary: 'Check a reset link',
    takes: { access: 'public', query: localForms.checkResetLink },
    query: { token },
    answer: answers.resetLink,
  },
  'POST /reset-password': {
    summary: 'Set a password by a reset link',
    takes: { access: 'public', body: localForms.resetPassword },
    body: { token, newPassword },
    answer: ok,
  },
  'POST /change-password': {
    summary: 'Change the password, and end the other sessions',
    takes: { access: 'signed-in', body: localForms.changePassword },
    body: { currentPassword: password, newPassword },
    answer: ok,
  },
  'POST /set-password': {
    summary: 'Add a password to an account that has none',
    takes: { access: 'signed-in', body: socialForms.setPassword },
    body: { newPassword },
    answer: ok,
  },
}

const accountRoutes: ProviderRoutes = {
  'POST /update-user': {
    summary: 'Change one\'s name',
    takes: { access: 'signed-in', body: localForms.rename },
    body: { name: 'Ada King' },
    answer: ok,
  },
  'POST /send-verification-email': { summary: 'Mail a link that verifies the address', takes: { access: 'signed-in' }, answer: mailed },
  'GET /verify-email': {
    summary: 'Verify the address, or confirm a new one',
    takes: { access: 'signed-in', query: localForms.verifyEmail },
    query: { token },
    answer: ok,
  },
  'POST /change-email': {
    summary: 'Mail a link to a new address',
    takes: { access: 'signed-in', body: localForms.changeEmail },
    body: { newEmail: answers.pendingAddress.example.email },
    answer: answers.startedAddressChange,
  },
  'GET /change-email': {
    summary: 'Get the pending change of address',
    takes: { access: 'signed-in', query: localForms.findEmailChange },
    answer: answers.addressChange,
  },
  'POST /cancel-email-change': { summary: 'Cancel the change of address', takes: { access: 'signed-in' }, answer: ok },
  'GET /earlier-account': {
    summary: 'Get what was set up with the address before its holder proved it',
    takes: { access: 'public' },
    answer: answers.earlier,
  },
  'POST /earlier-account': {
    summary: 'Claim or decline the earlier account',
    takes: { access: 'signed-in', body: localForms.answerEarlierAccount },
    body: { isMine: true },
    answer: ok,
  },
  'GET /list-sessions': {
    summary: 'List one\'s sessions',
    takes: { access: 'signed-in', query: pageQuery },
    answer: pageOf(answers.session),
  },
  'POST /revoke-session': {
    summary: 'End a session',
    takes: { access: 'signed-in', body: localForms.revokeSession },
    body: { id: answers.session.example.id },
    answer: ok,
  },
  'POST /revoke-other-sessions': { summary: 'End every other session', takes: { access: 'signed-in' }, answer: ok },
}

const passkeyRoutes: ProviderRoutes = {
  'GET /passkey/generate-authenticate-options': {
    summary: 'Begin a sign-in with a passkey',
    takes: { access: 'public' },
    answer: answers.requestOptions,
  },
  'POST /passkey/verify-authentication': {
    summary: 'Sign in with a passkey',
    takes: { access: 'public', body: factorForms.signInWithPasskey },
    body: { response: { ...credential, response: { authenticatorData: 'ZGF0YQ', clientDataJSON: 'e30', signature: 'c2lnbmVk' } } },
    answer: answers.signIn,
  },
  'GET /passkey/generate-register-options': {
    summary: 'Begin to add a passkey',
    takes: { access: 'signed-in' },
    answer: answers.creationOptions,
  },
  'POST /passkey/verify-registration': {
    summary: 'Add a passkey',
    takes: { access: 'signed-in', body: factorForms.addPasskey },
    body: { name: 'Laptop', response: { ...credential, response: { attestationObject: 'b2JqZWN0', clientDataJSON: 'e30' } } },
    answer: answers.passkey,
  },
  'GET /passkey/list-user-passkeys': { summary: 'List one\'s passkeys', takes: { access: 'signed-in' }, answer: listOf(answers.passkey) },
  'POST /passkey/update-passkey': {
    summary: 'Rename a passkey',
    takes: { access: 'signed-in', body: factorForms.renamePasskey },
    body: { id: passkeyId, name: 'Work laptop' },
    answer: ok,
  },
  'POST /passkey/delete-passkey': {
    summary: 'Remove a passkey',
    takes: { access: 'signed-in', body: factorForms.removePasskey },
    body: { id: passkeyId },
    answer: ok,
  },
}

const authenticatorRoutes: ProviderRoutes = {
  'GET /factors': { summary: 'Get one\'s passkeys and authenticator app', takes: { access: 'signed-in' }, answer: answers.factors },
  'POST /two-factor/enable': {
    summary: 'Begin to add an authenticator app',
    takes: { access: 'signed-in', body: factorForms.setUpApp },
    body: { password },
    answer: answers.appSetup,
  },
  'POST /two-factor/verify-totp': {
    summary: 'Finish a sign-in with the app\'s code, or confirm a new app',
    takes: { access: 'public', body: factorForms.appCode },
    body: { code: '492039' },
    answer: ok,
  },
  'POST /two-factor/verify-backup-code': {
    summary: 'Finish a sign-in with a recovery code',
    takes: { access: 'public', body: factorForms.recoveryCode },
    body: { code: 'k7m2p9xq4tw8b3nd' },
    answer: ok,
  },
  'POST /two-factor/generate-backup-codes': {
    summary: 'Replace the recovery codes',
    takes: { access: 'signed-in', body: factorForms.changeApp },
    body: { password },
    answer: answers.recoveryCodes,
  },
  'POST /two-factor/disable': {
    summary: 'Remove the authenticator app',
    takes: { access: 'signed-in', body: factorForms.changeApp },
    body: { password },
    answer: ok,
  },
}

const socialRoutes: ProviderRoutes = {
  'GET /social-providers': { summary: 'List the social providers', takes: { access: 'public' }, answer: answers.socialProviders },
  'POST /sign-in/social': {
    summary: 'Begin a sign-in at a social provider',
    takes: { access: 'public', body: socialForms.signIn },
    body: { provider: 'github', callbackURL: '/projects' },
    answer: answers.departure,
  },
  'GET /callback/{provider}': {
    summary: 'Come back from a social provider',
    takes: { access: 'public', query: socialCallback },
    query: CALLBACK_EXAMPLE,
    answer: { status: 302, to: 'the `callbackURL`, or to a page that asks for a code or explains a failure', location: `${SITE}/projects` },
  },
  'POST /callback/{provider}': {
    summary: 'Come back from a social provider that posts a form',
    takes: { access: 'public', body: socialCallback },
    bodyType: 'application/x-www-form-urlencoded',
    body: CALLBACK_EXAMPLE,
    answer: {
      status: 303,
      to: 'the same path, with the form as its query',
      location: `${SITE}/api/auth/local/callback/github?${new URLSearchParams(CALLBACK_EXAMPLE)}`,
    },
  },
  'GET /list-accounts': { summary: 'List one\'s connections', takes: { access: 'signed-in' }, answer: listOf(answers.connection) },
  'POST /link-social': {
    summary: 'Begin to connect a social provider',
    takes: { access: 'signed-in', body: socialForms.connect },
    body: { provider: 'github', callbackURL: '/account' },
    answer: answers.departure,
  },
  'POST /unlink-account': {
    summary: 'Remove a connection',
    takes: { access: 'signed-in', body: socialForms.disconnect },
    body: { accountId: answers.connection.example.id },
    answer: ok,
  },
}

export const routesByProvider = {
  local: { ...passwordRoutes, ...accountRoutes, ...passkeyRoutes, ...authenticatorRoutes, ...socialRoutes },
}
