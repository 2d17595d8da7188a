import type { Newcomer } from '../account'
import { sayGuard } from '../messages/en/guard'
import type { SessionAnswer } from '../session'
import { isCapability } from './roles'
import type { Permission, Role } from './roles'

export interface Resource {
  readonly kind: string
  readonly id?: string
  readonly workspaceId?: string
}

/** What `users.manage` is asked about when it is used only to take access away, so that a policy can let that through. */
export const ACCESS_REMOVAL: Resource = Object.freeze({ kind: 'access-removal' })

export type DenialReason = 'unauthenticated' | 'forbidden' | 'unknown-permission'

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
}

/** What the browser is told: the session and the server's decision on each permission, filters included. */
export type AccessSnapshot = SessionAnswer & {
  decisions: Partial<Record<Permission, AccessDecision>>
  newcomer?: Newcomer
  /** What to say while a decision is on its way, if the request named a language. */
  uncheckedMessage?: string
}

export function explainDenial(decision: AccessDecision): string {
  if (decision.message) return decision.message
  if (decision.reason === 'unauthenticated') return sayGuard('denial.signIn')
  if (decision.reason === 'unknown-permission') return sayGuard('denial.unknownPermission', { permission: decision.permission })
  if (decision.deniedBy === 'workspace') return sayGuard('denial.workspace')
  if (decision.deniedBy === 'scope') return sayGuard('denial.scope', { permission: decision.permission })
  if (decision.deniedBy !== 'role') return sayGuard('denial.policy', { policy: decision.deniedBy, permission: decision.permission })
  return isCapability(decision.permission)
    ? sayGuard('denial.capability', { permission: decision.permission })
    : sayGuard('denial.role', { role: decision.role, permission: decision.permission })
}
