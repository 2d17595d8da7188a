import type { ProviderSession } from './identity'
import type { AuthenticatedSession } from './session'

/** How well one sign-in was proved. It belongs to that sign-in, never to the user. */
export type Assurance = Pick<AuthenticatedSession, 'authenticatedAt' | 'hasSecondFactor'>

/** How far an issuer's clock may run ahead of ours. */
const CLOCK_SKEW_MS = 60_000

/** Keeps only what a provider said in due form. A time in the future would stay recent for too long, so it is unknown. */
export function readAssurance({ authenticatedAt, hasSecondFactor }: Pick<ProviderSession, keyof Assurance>): Assurance {
  const atMs = authenticatedAt instanceof Date ? authenticatedAt.getTime() : Number.NaN
  const isPlausible = atMs > 0 && atMs <= Date.now() + CLOCK_SKEW_MS
  return {
    ...isPlausible && { authenticatedAt: new Date(atMs).toISOString() },
    ...typeof hasSecondFactor === 'boolean' && { hasSecondFactor },
  }
}
