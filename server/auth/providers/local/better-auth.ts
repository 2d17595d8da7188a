import { AsyncLocalStorage } from 'node:async_hooks'
import { betterAuth } from 'better-auth'
import type { Auth, BetterAuthOptions } from 'better-auth'
import { authError } from '../../../../shared/errors'
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '../../../../shared/local-account'
import { LOCALE_HEADER } from '../../../../shared/messages/locale'
import { reportError } from '../../../../shared/report'
import { finishInBackground } from '../../hosting/background'
import type { RawSettings } from '../../settings/raw'
import { useSite } from '../../settings/runtime'
import { deriveAppSecret } from '../../settings/secret'
import type { Accounts } from './accounts'
import { cookiePrefixOf } from './cookies'
import { createFactorPlugins } from './factor-plugins'
import { sendResetMail } from './mail'
import { passwordRacesPlugin, verifyAndNotePassword } from './password-races'
import { createSessionGate } from './session-gate'
import { createSocialSetup } from './social-plugin'
import { fromStoredAddress } from './stored-address'

export const BASE_PATH = '/api/auth/local'
/** Set by us on the request that Better Auth sees; a client's own headers never reach it. */
export const CLIENT_ADDRESS_HEADER = 'x-client-address'

const DAY_SECONDS = 24 * 60 * 60

/**
 * Better Auth answers some failures of its database as refusals, even as "signed out", and tells only its logger.
 * A caller that runs in this context finds them in the list.
 */
export const loggedFailures: AsyncLocalStorage<unknown[]> = new AsyncLocalStorage()

export function createBetterAuth(settings: RawSettings, accounts: Accounts): Auth {
  const { options: databaseOptions, tablePrefix } = accounts
  const site = useSite()
  const social = createSocialSetup(settings)
  const options: BetterAuthOptions = {
    ...databaseOptions,
    secret: deriveAppSecret(settings, 'gatehouse:local'),
    baseURL: site.origin,
    basePath: BASE_PATH,
    telemetry: { enabled: false },
    // Its messages can hold addresses, so only errors pass, through our redaction.
    logger: { level: 'error', log: (_level, message, ...details) => reportLibraryError(message, details) },
    // Otherwise it prints a database's error whole, with the row that the error quotes.
    onAPIError: { throw: true },
    emailAndPassword: {
      enabled: true,
      minPasswordLength: MIN_PASSWORD_LENGTH,
      maxPasswordLength: MAX_PASSWORD_LENGTH,
      password: { verify: verifyAndNotePassword },
      revokeSessionsOnPasswordReset: true,
      // A server does not wait for it: the time that mail takes would tell which addresses have an account.
      sendResetPassword: ({ user, token }, request) => {
        const locale = request?.headers.get(LOCALE_HEADER) || undefined
        return finishInBackground(sendResetMail(fromStoredAddress(user.email), token, locale))
      },
    },
    user: {
      modelName: `${tablePrefix}user`,
      additionalFields: {
        emailChangedAt: { type: 'date', required: false, input: false },
        pendingEmail: { type: 'string', required: false, input: false },
        pendingEmailTokenHash: { type: 'string', required: false, input: false },
        pendingEmailAt: { type: 'date', required: false, input: false },
      },
    },
    account: { modelName: `${tablePrefix}account`, ...social.account },
    socialProviders: social.socialProviders,
    verification: { modelName: `${tablePrefix}verification`, storeIdentifier: 'hashed' },
    session: {
      modelName: `${tablePrefix}session`,
      expiresIn: 7 * DAY_SECONDS,
      updateAge: DAY_SECONDS,
      additionalFields: {
        signInMethod: { type: 'string', required: false, input: false },
        lastUsedAt: { type: 'date', required: false, input: false },
        passkeyId: { type: 'string', required: false, input: false },
        twoFactorId: { type: 'string', required: false, input: false },
      },
    },
    plugins: [
      social.plugin,
      ...createFactorPlugins(tablePrefix),
      // Before the gate, which ends the browser's earlier session once the new one stands.
      passwordRacesPlugin,
      createSessionGate(accounts),
    ],
    // For each client address. `route-context.ts` adds limits for each account.
    rateLimit: { enabled: true, customRules: { '/**': { window: 10, max: 100 } } },
    advanced: {
      cookiePrefix: cookiePrefixOf(site),
      useSecureCookies: site.origin.startsWith('https:'),
      defaultCookieAttributes: { path: site.basePath || '/' },
      ipAddress: { ipAddressHeaders: [CLIENT_ADDRESS_HEADER] },
    },
  }
  return betterAuth(options)
}

function reportLibraryError(message: string, details: unknown[]): void {
  // It also logs wrong passwords as errors; those come without a cause.
  const cause = [message, ...details].find(detail => detail instanceof Error)
  if (!cause) return
  const failures = loggedFailures.getStore()
  if (failures) failures.push(cause)
  else reportError(authError('provider', 'Better Auth failed.', cause))
}
