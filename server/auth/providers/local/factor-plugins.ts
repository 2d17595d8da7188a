import { passkey } from '@better-auth/passkey'
import type { BetterAuthPlugin } from 'better-auth'
import { twoFactor } from 'better-auth/plugins/two-factor'
import { FLOW_COOKIES } from './cookies'

export function createFactorPlugins(tablePrefix: string): BetterAuthPlugin[] {
  return [
    twoFactor({ twoFactorTable: `${tablePrefix}two_factor`, allowPasswordless: true }),
    passkey({ schema: { passkey: { modelName: `${tablePrefix}passkey` } }, advanced: { webAuthnChallengeCookie: FLOW_COOKIES.passkeyChallenge } }),
  ]
}
