import type { Auth } from 'better-auth'
import { createEmailVerificationToken } from 'better-auth/api'
import { getQuery } from 'h3'
import type { H3Event } from 'h3'
import { decodeJwt } from 'jose'
import { err, unsupportedError } from '../../../../shared/errors'
import { parseInput } from '../../../../shared/input'
import { ADDRESS_TOKEN_PREFIX, localForms } from '../../../../shared/local-account'
import { inEnglish } from '../../../../shared/messages/english'
import { reportError } from '../../../../shared/report'
import { guardSignUp } from '../../account/sign-up'
import { finishInBackground } from '../../hosting/background'
import { getClientAddress } from '../../http/client-address'
import { namedLocaleOf } from '../../http/language'
import { refuseCrossOriginWrite } from '../../http/origin'
import { useNotifier } from '../../notifier/notifier'
import { rethrowAsOutage } from '../../stores/backend'
import { useWorkspaceStore } from '../../stores/selected'
import type { ProviderRoute } from '../provider'
import { confirmAddressChange, readUser } from './address-change'
import { BAD_LINK, forward, forwardSignIn, rethrowAsUnavailable } from './forward'
import { sendVerificationMail } from './mail'
import { placeholderNameFor, requireResetLink, startAfresh } from './resets'
import type { UserWithAddressChange } from './resets'
import { readForm } from './route-context'
import type { RouteContext } from './route-context'
import { deleteSessions } from './session-rows'
import { fromStoredAddress, toStoredAddress } from './stored-address'

const VERIFICATION_LIFE_SECONDS = 24 * 60 * 60

function withStoredAddress(form: { email: string }): object {
  return { ...form, email: toStoredAddress(form.email) }
}

/** The link is good for this account alone, and only until its address next changes. */
export async function sendVerification(auth: Auth, email: string, locale?: string): Promise<void> {
  const { secret, internalAdapter } = await auth.$context
  const found = await internalAdapter.findUserByEmail(toStoredAddress(email)).catch(rethrowAsUnavailable)
  if (!found) return
  const { id: userId, emailChangedAt } = found.user as UserWithAddressChange
  const claims = { userId, changedAtMs: emailChangedAt?.getTime() }
  const token = await createEmailVerificationToken(secret, toStoredAddress(email), undefined, VERIFICATION_LIFE_SECONDS, claims)
  await sendVerificationMail(email, token, locale)
}

/** Signing up, and everything about a password. */
export function createLocalRoutes(context: RouteContext): Record<string, ProviderRoute> {
  const { auth, findSession, endSession, requireUser, limitCalls, limitMails, tryPassword } = context

  async function requireEmail(event: H3Event): Promise<string> {
    return (await requireUser(event)).email!
  }

  return {
    'POST /sign-up/email': async (event) => {
      const { code, ...form } = await readForm(event, localForms.signUp)
      const claim = { email: form.email, code, clientAddress: getClientAddress(event) }
      const answer = await guardSignUp(claim, () => forward(auth, event, '/sign-up/email', withStoredAddress(form)))
      // The account stands even if mail is down; the app offers to send it again.
      await finishInBackground(sendVerification(auth, form.email, namedLocaleOf(event)))
      return answer
    },
    'POST /sign-in/email': async (event) => {
      const form = await readForm(event, localForms.signIn)
      return tryPassword(event, form.email, '/sign-in/email', () => forwardSignIn(auth, event, '/sign-in/email', withStoredAddress(form)))
    },
    'POST /sign-out': async (event) => {
      refuseCrossOriginWrite(event)
      await endSession(event)
      return forward(auth, event, '/sign-out', {})
    },
    'POST /send-verification-email': async (event) => {
      refuseCrossOriginWrite(event)
      const email = await requireEmail(event)
      await limitMails(email)
      await sendVerification(auth, email, namedLocaleOf(event))
      return { channel: (await useNotifier()).channel }
    },
    'GET /verify-email': async (event) => {
      const { token } = parseInput(localForms.verifyEmail, getQuery(event))
      if (token.startsWith(ADDRESS_TOKEN_PREFIX)) return confirmAddressChange(context, event, token)
      const user = await readUser(auth, (await requireUser(event)).id)
      const claims = claimsOf(token)
      // Otherwise anyone could sign up with a stranger's address, and have it verified by the stranger's click or mail scanner.
      if (claims.email !== user.email) throw err('ERR_INVALID_INPUT', inEnglish('error.othersLink'))
      // Changing back to an address revives none of its links.
      if (claims.changedAtMs !== user.emailChangedAt?.getTime()) throw err(...BAD_LINK)
      return forward(auth, event, `/verify-email?token=${encodeURIComponent(token)}`)
    },
    'POST /request-password-reset': async (event) => {
      const form = await readForm(event, localForms.requestReset)
      limitCalls(event, '/request-password-reset')
      await limitMails(form.email)
      await forward(auth, event, '/request-password-reset', withStoredAddress(form))
      return { channel: (await useNotifier()).channel }
    },
    // It changes nothing, since mail scanners open links.
    'GET /reset-password': async (event) => {
      const { token } = parseInput(localForms.checkResetLink, getQuery(event))
      limitCalls(event, '/reset-password')
      const { user } = await requireResetLink(auth, token)
      return { ok: true, email: fromStoredAddress(user.email) }
    },
    'POST /reset-password': async (event) => {
      const form = await readForm(event, localForms.resetPassword)
      limitCalls(event, '/reset-password')
      const link = await requireResetLink(auth, form.token)
      if (!link.user.emailVerified) await startAfresh(auth, link)
      const answer = await forward(auth, event, '/reset-password', form)
      // Again, now that the new password is saved: see password-races.ts.
      await deleteSessions(await auth.$context, link.user.id)
      return answer
    },
    'GET /earlier-account': async (event) => {
      const user = (await findSession(event))?.user
      const store = await useWorkspaceStore()
      const earlier = user && await store.findEarlierAccount?.({ provider: 'local', providerUserId: user.id }).catch(rethrowAsOutage)
      return { earlier: earlier ?? null }
    },
    'POST /earlier-account': async (event) => {
      const { isMine } = await readForm(event, localForms.answerEarlierAccount)
      const user = await requireUser(event)
      const successor = { provider: 'local', providerUserId: user.id }
      const store = await useWorkspaceStore()
      if (!store.answerEarlierAccount) throw unsupportedError('answerEarlierAccount')
      const earlier = await store.findEarlierAccount?.(successor).catch(rethrowAsOutage)
      await store.answerEarlierAccount({ successor, isMine }).catch(rethrowAsOutage)
      const wantsEarlierName = isMine && earlier?.displayName && user.displayName === placeholderNameFor(user.email!)
      if (wantsEarlierName) await forward(auth, event, '/update-user', { name: earlier.displayName }).catch(reportError)
      return { ok: true }
    },
    'POST /change-password': async (event) => {
      const form = await readForm(event, localForms.changePassword)
      const change = (): Promise<unknown> => forward(auth, event, '/change-password', { ...form, revokeOtherSessions: true })
      return tryPassword(event, await requireEmail(event), '/change-password', change)
    },
    'POST /update-user': async (event) => {
      const form = await readForm(event, localForms.rename)
      await requireUser(event)
      return forward(auth, event, '/update-user', form)
    },
  }
}

/** Unverified: Better Auth checks the signature afterwards. */
function claimsOf(token: string): Record<string, unknown> {
  try {
    return decodeJwt(token)
  }
  catch {
    return {}
  }
}
