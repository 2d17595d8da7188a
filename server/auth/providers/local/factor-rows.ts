// What the database holds of a user's factors.
import type { DBTransactionAdapter } from 'better-auth'
import type { Factors, Passkey } from '../../../../shared/factors'

export interface PasskeyRow {
  id: string
  name: string | null
  createdAt: Date
  verifiesUser: boolean | null
}

export interface AuthenticatorAppRow {
  id: string
  /** Encrypted. */
  secret: string
  /** A JSON list of hashes. */
  backupCodes: string
  /** Until a code has confirmed it, the row counts for nothing. */
  verified: boolean | null
}

export function findAuthenticatorApp(adapter: DBTransactionAdapter, userId: string): Promise<AuthenticatorAppRow | null> {
  return adapter.findOne({ model: 'twoFactor', where: [{ field: 'userId', value: userId }] })
}

/** Holds no secret. */
export async function listFactors(adapter: DBTransactionAdapter, userId: string): Promise<Pick<Factors, 'passkeys' | 'authenticatorApp'>> {
  const where = [{ field: 'userId', value: userId }]
  const passkeys = await adapter.findMany<PasskeyRow>({ model: 'passkey', where, sortBy: { field: 'createdAt', direction: 'asc' } })
  const app = await findAuthenticatorApp(adapter, userId)
  return {
    passkeys: passkeys.map(toPasskey),
    authenticatorApp: app?.verified ? { recoveryCodesLeft: (JSON.parse(app.backupCodes) as string[]).length } : null,
  }
}

export function toPasskey({ id, name, createdAt, verifiesUser }: PasskeyRow): Passkey {
  return { id, name: name ?? null, createdAt: new Date(createdAt).toISOString(), verifiesUser: Boolean(verifiesUser) }
}
