// Better Auth's plugins speak WebAuthn and TOTP. This sets them up.
import { hash } from 'node:crypto'
import { getAuthenticatorName, passkey } from '@better-auth/passkey'
import { getCurrentAdapter } from 'better-auth'
import type { BetterAuthPlugin } from 'better-auth'
import { APIError } from 'better-auth/api'
import { generateRandomString } from 'better-auth/crypto'
import { twoFactor } from 'better-auth/plugins/two-factor'
import { canHavePasskeys, RECOVERY_CODE_LENGTH } from '../../../../shared/factors'
import { useAllowedOrigins, useSite } from '../../settings/runtime'
import { FLOW_COOKIES } from './cookies'
import { calls } from './session-gate'

const RECOVERY_CODE_COUNT = 10
const HASH_PREFIX = 'sha256:'
/** WebAuthn's 1023 bytes, in base64url. */
const MAX_CREDENTIAL_ID_LENGTH = 1364

export function createFactorPlugins(tablePrefix: string): BetterAuthPlugin[] {
  return [createAuthenticatorPlugin(tablePrefix), createPasskeyPlugin(tablePrefix)]
}

/** A code has 82 bits, so it needs no salt. With no key in the hash, it still works once the app's secret is lost. */
export function hashRecoveryCode(code: string): string {
  return HASH_PREFIX + hash('sha256', code.replaceAll('-', ''), 'base64url')
}

function makeRecoveryCode(): string {
  return generateRandomString(RECOVERY_CODE_LENGTH, 'a-z', '0-9').replace(/.{4}(?!$)/g, '$&-')
}

/** The plugin saves new codes through this, and after each use the hashes that are left. */
async function hashRecoveryCodes(json: string): Promise<string> {
  const codes = JSON.parse(json) as string[]
  return JSON.stringify(codes.map(code => code.startsWith(HASH_PREFIX) ? code : hashRecoveryCode(code)))
}

function createAuthenticatorPlugin(tablePrefix: string): BetterAuthPlugin {
  const plugin = twoFactor({
    twoFactorTable: `${tablePrefix}two_factor`,
    allowPasswordless: true,
    // It counts a guess only afterwards, so many can pass at once, and it shuts recovery codes out too. The routes count instead.
    accountLockout: { enabled: false },
    backupCodeOptions: {
      customBackupCodesGenerate: () => Array.from({ length: RECOVERY_CODE_COUNT }, makeRecoveryCode),
      storeBackupCodes: { encrypt: hashRecoveryCodes, decrypt: async hashes => hashes },
    },
  })
  // Its hook asks for a code after a password alone, and takes back a session that it has made. The session gate replaces it.
  return { ...plugin, hooks: {} }
}

/** The name that passkeys are bound to. A site on 127.0.0.1 has them under its other name, localhost. */
export function findPasskeyHost(): string | undefined {
  const origin = useSite().origins.find(canHavePasskeys)
  return origin && new URL(origin).hostname
}

function createPasskeyPlugin(tablePrefix: string): BetterAuthPlugin {
  const host = findPasskeyHost() ?? 'invalid'
  const isAtOrBelowHost = (origin: string): boolean => `.${new URL(origin).hostname}`.endsWith(`.${host}`)
  const plugin = passkey({
    rpID: host,
    rpName: host,
    origin: [...useSite().origins, ...useAllowedOrigins()].filter(isAtOrBelowHost),
    // Signing in asks for no address first, so the device must know whose key it holds.
    authenticatorSelection: { residentKey: 'required', userVerification: 'preferred' },
    advanced: { webAuthnChallengeCookie: FLOW_COOKIES.passkeyChallenge },
    registration: {
      async afterVerification({ ctx, verification }) {
        const { credential, userVerified, aaguid } = verification.registrationInfo!
        const adapter = await getCurrentAdapter(ctx.context.adapter)
        const isUnfit = credential.id.length > MAX_CREDENTIAL_ID_LENGTH
          || await adapter.count({ model: 'passkey', where: [{ field: 'credentialID', value: credential.id }] }) > 0
        if (isUnfit) throw new APIError('BAD_REQUEST', { code: 'FAILED_TO_VERIFY_REGISTRATION' })
        notePasskey(credential.id, userVerified)
        return { name: getAuthenticatorName(aaguid) }
      },
    },
    authentication: {
      afterVerification({ verification }) {
        const { credentialID, userVerified } = verification.authenticationInfo
        notePasskey(credentialID, userVerified)
      },
    },
  })
  const verifiesUser = { type: 'boolean', required: false, input: false, defaultValue: isUserVerified } as const
  const fields = { ...plugin.schema.passkey.fields, verifiesUser }
  return { ...plugin, schema: { passkey: { modelName: `${tablePrefix}passkey`, fields } } }
}

function notePasskey(credentialId: string, isUserVerified: boolean): void {
  calls.getStore()!.passkey = { credentialId, isUserVerified }
}

function isUserVerified(): boolean {
  return calls.getStore()?.passkey?.isUserVerified ?? false
}
