import type { Newcomer } from '../account'
import type { SessionAnswer } from '../session'
import type { RecordKind } from './kinds'
import type { Permission, Role } from './roles'

export interface Resource<Attributes = Readonly<Record<string, unknown>>> {
  readonly kind: RecordKind | 'workspace' | 'access-removal'
  readonly id?: string
  readonly workspaceId?: string
  /** For a declared kind: only shares reach it. */
  readonly restricted?: boolean | number | null
  /** The row, for filters. It is never taken from a browser, and is in no copy of a decision. */
  readonly attributes?: Attributes
}

/** What `users.manage` is asked about when it is used only to take access away, so that a policy can let that through. */
export const ACCESS_REMOVAL: Resource = Object.freeze({ kind: 'access-removal' })

/** In one call of `POST /api/auth/can`. */
export const MAX_CHECKS = 200

export type DenialReason = 'unauthenticated' | 'forbidden' | 'unknown-permission'

/** What a person can do about a denial, the lesser step first. */
export const REMEDIES = ['recent-sign-in', 'two-factor'] as const

export type Remedy = typeof REMEDIES[number]

export function toRemedy(value: unknown): Remedy | undefined {
  return REMEDIES.find(remedy => remedy === value)
}

export interface AccessDecision {
  readonly allowed: boolean
  readonly permission: Permission
  readonly reason?: DenialReason
  readonly userId?: string
  readonly workspaceId?: string
  readonly role?: Role
  readonly resource?: Resource
  /** `role`, `scope`, `workspace`, or the id of the policy that denied. */
  readonly deniedBy?: string
  /** A policy's explanation, fit to show to the user. */
  readonly message?: string
  /** Set only if every policy that denies has named one. It grants nothing. */
  readonly remedy?: Remedy
}

/** Allowed, or denied only until the person signs in again. For what to offer and what to warn of, never for what to permit. */
export function isWithinReach({ allowed, remedy }: AccessDecision): boolean {
  return allowed || remedy === 'recent-sign-in'
}

/** What the browser is told: the session and the server's decision on each permission, filters included. */
export type AccessSnapshot = SessionAnswer & {
  decisions: Partial<Record<Permission, AccessDecision>>
  /** Which of those are capabilities. Set for someone who is signed in. */
  capabilityNames?: string[]
  newcomer?: Newcomer
  /** What to say while a decision is on its way, if the request named a language. */
  uncheckedMessage?: string
}
