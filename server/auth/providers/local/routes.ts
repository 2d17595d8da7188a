import type { Auth } from 'better-auth'
import { createEmailVerificationToken } from 'better-auth/api'
import { getQuery } from 'h3'
import type { H3Event } from 'h3'
import { decodeJwt } from 'jose'
import type { z } from 'zod'
import { err, unsupportedError } from '../../../../shared/errors'
import type { ProviderUser } from '../../../../shared/identity'
import { parseInput } from '../../../../shared/input'
import { localForms } from '../../../../shared/local-account'
import { inEnglish } from '../../../../shared/messages/english'
import { reportError } from '../../../../shared/report'
import { guardSignUp } from '../../account/sign-up'
import { finishInBackground } from '../../hosting/background'
import { readJsonBody } from '../../http/body'
import { getClientAddress } from '../../http/client-address'
import { refuseCrossOriginWrite } from '../../http/origin'
import { createRateLimit } from '../../http/rate-limit'
import { createSharedLimit } from '../../http/shared-limit'
import { namedLocaleOf } from '../../language'
import { useNotifier } from '../../notifier/notifier'
import { rethrowAsOutage } from '../../stores/backend'
import { useWorkspaceStore } from '../../stores/registry'
import type { ProviderRoute } from '../provider'
import { forward } from './forward'
import { sendVerificationMail } from './mail'
import { findPasswordTimeMs, placeholderNameFor, requireResetLink, startAfresh } from './resets'
import { toStoredAddress } from './stored-address'

const MINUTE_MS = 60_000
const VERIFICATION_LIFE_SECONDS = 24 * 60 * 60

/** Signing in is a write too: another site must not sign a visitor in to an account of its choosing. */
async function readForm<Form>(event: H3Event, schema: z.ZodType<Form>): Promise<Form> {
  refuseCrossOriginWrite(event)
  return parseInput(schema, await readJsonBody(event))
}

function withStoredAddress(form: { email: string }): object {
  return { ...form, email: toStoredAddress(form.email) }
}

/** The only parts of Better Auth that can be reached from outside. */
export function createLocalRoutes(
  auth: Auth,
  findUser: (event: H3Event) => Promise<ProviderUser | undefined>,
  endSession: (event: H3Event) => Promise<void>,
): Record<string, ProviderRoute> {
  // The narrow limit stops one guesser without locking the owner out; the wide one stops many.
  const guesses = createSharedLimit(inEnglish('limit.passwords'), {
    guessesFromOneAddress: { max: 10, windowMs: 15 * MINUTE_MS },
    guessesFromAnywhere: { max: 100, windowMs: 60 * MINUTE_MS },
  })
  const mails = createSharedLimit(inEnglish('limit.mails'), { mailsToAddress: { max: 5, windowMs: 15 * MINUTE_MS } })
  // Each email that a stranger makes up is a row in the store, so this comes first and needs no store.
  const callsByAddress = createRateLimit({ what: inEnglish('limit.attempts'), max: 100, windowMs: 10_000 })

  async function tryPassword(event: H3Event, email: string, path: string, body: object): Promise<unknown> {
    const address = getClientAddress(event)
    callsByAddress.spend(`${address} ${path}`)
    // Guesses count against one password. After a reset they start anew, from whichever address they came.
    const password = `${email} ${await findPasswordTimeMs(auth, email)}`
    const keys = { guessesFromOneAddress: `${address} ${password}`, guessesFromAnywhere: password }
    await guesses.spend(keys)
    const answer = await forward(auth, event, path, body)
    await guesses.forget(keys)
    return answer
  }

  async function requireUser(event: H3Event): Promise<ProviderUser> {
    const user = await findUser(event)
    if (!user) throw err('ERR_UNAUTHENTICATED', inEnglish('denial.signIn'))
    return user
  }

  async function requireEmail(event: H3Event): Promise<string> {
    return (await requireUser(event)).email!
  }

  async function sendVerification(event: H3Event, email: string): Promise<void> {
    const { secret } = await auth.$context
    const token = await createEmailVerificationToken(secret, toStoredAddress(email), undefined, VERIFICATION_LIFE_SECONDS)
    await sendVerificationMail(email, token, namedLocaleOf(event))
  }

  return {
    'POST /sign-up/email': async (event) => {
      const { code, ...form } = await readForm(event, localForms.signUp)
      const claim = { email: form.email, code, clientAddress: getClientAddress(event) }
      const answer = await guardSignUp(claim, () => forward(auth, event, '/sign-up/email', withStoredAddress(form)))
      // The account stands even if mail is down; the app offers to send it again.
      await finishInBackground(sendVerification(event, form.email))
      return answer
    },
    'POST /sign-in/email': async (event) => {
      const form = await readForm(event, localForms.signIn)
      return tryPassword(event, form.email, '/sign-in/email', withStoredAddress(form))
    },
    'POST /sign-out': async (event) => {
      refuseCrossOriginWrite(event)
      await endSession(event)
      return forward(auth, event, '/sign-out', {})
    },
    'POST /send-verification-email': async (event) => {
      refuseCrossOriginWrite(event)
      const email = await requireEmail(event)
      await mails.spend({ mailsToAddress: email })
      await sendVerification(event, email)
      return { channel: (await useNotifier()).channel }
    },
    'GET /verify-email': async (event) => {
      const { token } = parseInput(localForms.verifyEmail, getQuery(event))
      // Otherwise anyone could sign up with a stranger's address, and have it verified by the stranger's click or mail scanner.
      if (emailOfToken(token) !== toStoredAddress(await requireEmail(event))) {
        throw err('ERR_INVALID_INPUT', inEnglish('error.othersLink'))
      }
      return forward(auth, event, `/verify-email?token=${encodeURIComponent(token)}`)
    },
    'POST /request-password-reset': async (event) => {
      const form = await readForm(event, localForms.requestReset)
      callsByAddress.spend(`${getClientAddress(event)} /request-password-reset`)
      await mails.spend({ mailsToAddress: form.email })
      await forward(auth, event, '/request-password-reset', withStoredAddress(form))
      return { channel: (await useNotifier()).channel }
    },
    // It changes nothing, since mail scanners open links.
    'GET /reset-password': async (event) => {
      const { token } = parseInput(localForms.checkResetLink, getQuery(event))
      callsByAddress.spend(`${getClientAddress(event)} /reset-password`)
      await requireResetLink(auth, token)
      return { ok: true }
    },
    'POST /reset-password': async (event) => {
      const form = await readForm(event, localForms.resetPassword)
      callsByAddress.spend(`${getClientAddress(event)} /reset-password`)
      const link = await requireResetLink(auth, form.token)
      if (!link.user.emailVerified) await startAfresh(auth, link)
      return forward(auth, event, '/reset-password', form)
    },
    'GET /earlier-account': async (event) => {
      const user = await findUser(event)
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
      return tryPassword(event, await requireEmail(event), '/change-password', { ...form, revokeOtherSessions: true })
    },
    'POST /update-user': async (event) => {
      const form = await readForm(event, localForms.rename)
      await requireUser(event)
      return forward(auth, event, '/update-user', form)
    },
  }
}

/** Unverified: Better Auth checks the signature afterwards. */
function emailOfToken(token: string): unknown {
  try {
    return decodeJwt(token).email
  }
  catch {
    return undefined
  }
}
