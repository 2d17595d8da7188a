import type { ProviderSession } from './identity'
import type { Page, PageRequest } from './page'
import type { UserLabel } from './people'
import type { AuthenticatedSession } from './session'

/** How well one sign-in was proved. It belongs to that sign-in, never to the user. */
export type Assurance = Pick<AuthenticatedSession, 'authenticatedAt' | 'hasSecondFactor'>

export type ProviderAssurance = Pick<ProviderSession, keyof Assurance>

/** How far an issuer's clock may differ from ours. */
export const CLOCK_SKEW_MS = 30_000

/** Keeps only what a provider said in due form. A time in the future would stay recent for too long, so it is unknown. */
export function readAssurance({ authenticatedAt, hasSecondFactor }: ProviderAssurance): Assurance {
  const atMs = authenticatedAt instanceof Date ? authenticatedAt.getTime() : Number.NaN
  const isPlausible = atMs > 0 && atMs <= Date.now() + CLOCK_SKEW_MS
  return {
    ...isPlausible && { authenticatedAt: new Date(atMs).toISOString() },
    ...typeof hasSecondFactor === 'boolean' && { hasSecondFactor },
  }
}

/** One session of a user, as the store is told of it. */
export interface Sighting {
  hasSecondFactor: boolean
  authenticatedAtMs?: number
}

/** Only a sign-in later than `sinceMs` takes a second factor away, so two sessions of one user never take turns writing. */
export function changesSecondFactor(sinceMs: number | undefined, sighting: Sighting, nowMs: number): boolean {
  const { hasSecondFactor, authenticatedAtMs = 0 } = sighting
  if (sinceMs === undefined) return hasSecondFactor
  return !hasSecondFactor && authenticatedAtMs > sinceMs && authenticatedAtMs <= nowMs
}

export interface MemberWithoutSecondFactor extends UserLabel {
  /** As they were last seen. If true, only their keys lack one. */
  hasSecondFactor: boolean
  /** Their unexpired API keys in this workspace that were made without one. */
  keyCount: number
}

export interface SecondFactorStore {
  /** Writes only if `changesSecondFactor` says so. A store that has it gives `secondFactorSinceMs` when it resolves a member. */
  recordSecondFactor?: (input: Sighting & { userId: string }) => Promise<null>
  /** The active members whom, or whose keys, the policy `two-factor` would stop. A page may be empty and have a cursor. */
  listWithoutSecondFactor?: (input: { workspaceId: string, nowMs: number } & PageRequest) => Promise<Page<MemberWithoutSecondFactor>>
}
