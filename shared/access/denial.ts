import { sayGuard } from '../messages/en/guard'
import type { AccessDecision } from './decision'

/** `explainDenial` without the role table, for the page guard, which every page loads. */
export function wordDenial(decision: AccessDecision, isOfCapability: boolean): string {
  if (decision.message) return decision.message
  if (decision.reason === 'unauthenticated') return sayGuard('denial.signIn')
  if (decision.reason === 'unknown-permission') return sayGuard('denial.unknownPermission', { permission: decision.permission })
  if (decision.deniedBy === 'workspace') return sayGuard('denial.workspace')
  if (decision.deniedBy === 'scope') return sayGuard('denial.scope', { permission: decision.permission })
  if (decision.deniedBy !== 'role') return sayGuard('denial.policy', { policy: decision.deniedBy, permission: decision.permission })
  return isOfCapability
    ? sayGuard('denial.capability', { permission: decision.permission })
    : sayGuard('denial.role', { role: decision.role, permission: decision.permission })
}
