import { symmetricDecrypt } from 'better-auth/crypto'
import type { H3Event } from 'h3'
import { authError, err } from '../../../../shared/errors'
import { factorForms } from '../../../../shared/factors'
import { inEnglish } from '../../../../shared/messages/english'
import { createSharedLimit } from '../../http/shared-limit'
import { useSite } from '../../settings/runtime'
import type { ProviderRoute } from '../provider'
import { FLOW_COOKIES, fullNameOf, removeCookie } from './cookies'
import { describeFactors, requireRightToAdd, requireRightToChange, tellOwner } from './factor-changes'
import type { FactorChange } from './factor-changes'
import { hashRecoveryCode } from './factor-plugins'
import { findAuthenticatorApp } from './factor-rows'
import type { AuthenticatorAppRow } from './factor-rows'
import { forwardForAnswer, forwardForResponse, rethrowAsUnavailable, SIGN_IN_ENDED, WRONG_CODE } from './forward'
import type { ForwardOptions } from './forward'
import { findPasswordTimeMs } from './resets'
import { MINUTE_MS, readForm } from './route-context'
import type { RouteContext } from './route-context'
import { WAITING_SIGN_IN_PATH } from './session-gate'
import type { WaitingSignIn } from './session-gate'
import { deleteSessions } from './session-rows'
import { fromStoredAddress } from './stored-address'

/** A code is accepted for 90 seconds. The rest allows for instances whose clocks differ. */
const USED_CODE_MEMORY_MS = 10 * MINUTE_MS

interface NewApp {
  totpURI: string
  backupCodes: string[]
}

interface SecondStep {
  email: string
  app: AuthenticatorAppRow
  options: ForwardOptions
}

/** The authenticator app and its recovery codes: setting them up, and the second step of a sign-in. */
export function createAuthenticatorRoutes(context: RouteContext): Record<string, ProviderRoute> {
  const { auth, findSession, requireSession, limitCalls, tryPassword } = context
  // By the app's row alone: no other address, new sign-in or new password buys more guesses.
  const appGuesses = createSharedLimit(inEnglish('limit.codes'), {
    appCodesInMinutes: { max: 10, windowMs: 15 * MINUTE_MS },
    appCodesInADay: { max: 30, windowMs: 24 * 60 * MINUTE_MS },
  })
  // Apart, so that whoever uses up the app's guesses does not shut the owner out.
  const recoveryGuesses = createSharedLimit(inEnglish('limit.codes'), { recoveryCodes: { max: 10, windowMs: 15 * MINUTE_MS } })

  async function findApp(userId: string): Promise<AuthenticatorAppRow | null> {
    return findAuthenticatorApp((await auth.$context).adapter, userId).catch(rethrowAsUnavailable)
  }

  /** Whoever came in through a connection must not finish once the owner has disconnected it. */
  async function hasLostConnection({ userId, signInMethod, startedAtMs }: WaitingSignIn): Promise<boolean> {
    const { internalAdapter, socialProviders } = await auth.$context
    if (!socialProviders.some(({ id }) => id === signInMethod)) return false
    const accounts = await internalAdapter.findAccounts(userId).catch(rethrowAsUnavailable)
    const connection = accounts.find(({ providerId }) => providerId === signInMethod)
    return !connection || connection.createdAt.getTime() > startedAtMs
  }

  /** A first step is good only while the password is the one that it was made under, and the app is on. */
  async function findSecondStep(event: H3Event): Promise<SecondStep | null> {
    const { waiting } = await forwardForAnswer<{ waiting: WaitingSignIn | null }>(auth, event, WAITING_SIGN_IN_PATH)
    if (!waiting) return null
    const { internalAdapter } = await auth.$context
    const user = await internalAdapter.findUserById(waiting.userId).catch(rethrowAsUnavailable)
    const app = await findApp(waiting.userId)
    if (!user || !app?.verified) return null
    const email = fromStoredAddress(user.email)
    if (waiting.startedAtMs <= await findPasswordTimeMs(auth, email)) return null
    if (await hasLostConnection(waiting)) return null
    const proof = { signInMethod: waiting.signInMethod, twoFactorId: app.id }
    return { email, app, options: { isSignedOut: true, proof } }
  }

  async function tryAppCode(event: H3Event, app: AuthenticatorAppRow, code: string, options: ForwardOptions): Promise<void> {
    const { internalAdapter, secretConfig } = await auth.$context
    await symmetricDecrypt({ key: secretConfig, data: app.secret }).catch(() => {
      throw authError('provider', inEnglish('outage.authenticatorKey'))
    })
    const keys = { appCodesInMinutes: app.id, appCodesInADay: app.id }
    await appGuesses.spend(keys)
    // Better Auth would accept a code twice. This row's key is unique, so of two requests only one gets to have it checked.
    const use = { identifier: `used-code:${app.id}:${code}`, value: '', expiresAt: new Date(Date.now() + USED_CODE_MEMORY_MS) }
    if (!await internalAdapter.reserveVerificationValue(use).catch(rethrowAsUnavailable)) throw err(...WRONG_CODE)
    await forwardForResponse(auth, event, '/two-factor/verify-totp', { code }, options)
    // Only this one: the owner's sign-ins must not win a guesser new tries.
    await appGuesses.refund(keys)
  }

  async function confirmApp(event: H3Event, code: string): Promise<void> {
    const session = await findSession(event)
    const app = session && await findApp(session.user.id)
    if (!app || app.verified) throw err(...SIGN_IN_ENDED)
    const { user } = await requireRightToAdd(context, event)
    await tryAppCode(event, app, code, { proof: { twoFactorId: app.id } })
    await tellOwner(event, user.email!, 'appAdded')
    await endSessionsWithoutFactor(user.id)
  }

  /** Whoever got in with the password before must not stay in. */
  async function endSessionsWithoutFactor(userId: string): Promise<void> {
    await deleteSessions(await auth.$context, userId, { field: 'passkeyId', value: null }, { field: 'twoFactorId', value: null })
  }

  /** These endpoints ask for the password of whoever has one, so each call is a guess at it. */
  function forwardWithPassword<Answer>(
    { user }: FactorChange,
    event: H3Event,
    path: string,
    body: object,
    options?: ForwardOptions,
  ): Promise<Answer> {
    return tryPassword(event, user.email!, path, () => forwardForAnswer<Answer>(auth, event, path, body, options))
  }

  async function requireApp(event: H3Event): Promise<FactorChange> {
    const change = await requireRightToChange(context, event)
    if (!change.factors.authenticatorApp) throw err('ERR_CONFLICT', inEnglish('error.noAuthenticatorApp'))
    return change
  }

  return {
    'GET /factors': async event => describeFactors(auth, await requireSession(event)),
    'POST /two-factor/enable': async (event) => {
      const { password, issuer = new URL(useSite().origin).hostname } = await readForm(event, factorForms.setUpApp)
      const change = await requireRightToAdd(context, event)
      const body = { password, issuer }
      const { totpURI, backupCodes } = await forwardWithPassword<NewApp>(change, event, '/two-factor/enable', body)
      // The next code confirms this app, and must not be taken for the second step of a sign-in that was given up.
      removeCookie(event, useSite(), { name: fullNameOf(useSite(), FLOW_COOKIES.secondStep) })
      return { totpURI: withLabel(totpURI, issuer, change.user.email!), backupCodes }
    },
    'POST /two-factor/verify-totp': async (event) => {
      const { code } = await readForm(event, factorForms.appCode)
      limitCalls(event, '/two-factor/verify-totp')
      const step = await findSecondStep(event)
      await (step ? tryAppCode(event, step.app, code, step.options) : confirmApp(event, code))
      return { ok: true }
    },
    'POST /two-factor/verify-backup-code': async (event) => {
      const { code } = await readForm(event, factorForms.recoveryCode)
      limitCalls(event, '/two-factor/verify-backup-code')
      const step = await findSecondStep(event)
      if (!step) throw err(...SIGN_IN_ENDED)
      await recoveryGuesses.spend({ recoveryCodes: step.app.id })
      await forwardForResponse(auth, event, '/two-factor/verify-backup-code', { code: hashRecoveryCode(code) }, step.options)
      await recoveryGuesses.refund({ recoveryCodes: step.app.id })
      await tellOwner(event, step.email, 'recoveryCodeUsed')
      return { ok: true }
    },
    'POST /two-factor/generate-backup-codes': async (event) => {
      const form = await readForm(event, factorForms.changeApp)
      const change = await requireApp(event)
      const path = '/two-factor/generate-backup-codes'
      const { backupCodes } = await forwardWithPassword<Pick<NewApp, 'backupCodes'>>(change, event, path, form)
      await tellOwner(event, change.user.email!, 'recoveryCodesReplaced')
      return { backupCodes }
    },
    'POST /two-factor/disable': async (event) => {
      const form = await readForm(event, factorForms.changeApp)
      const change = await requireApp(event)
      await forwardWithPassword(change, event, '/two-factor/disable', form, { proof: { twoFactorId: null } })
      await tellOwner(event, change.user.email!, 'appRemoved')
      return { ok: true }
    },
  }
}

/** The app shows the label, and Better Auth knows only the address's stored form. Some apps read a + in the query as itself. */
function withLabel(totpUri: string, issuer: string, email: string): string {
  const label = `${encodeURIComponent(issuer)}:${encodeURIComponent(email)}`
  const query = new URL(totpUri).search.replaceAll('+', '%20')
  return `otpauth://totp/${label}${query}`
}
