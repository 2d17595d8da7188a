import { sayGuard } from '../messages/en/guard'
import type { AccessDecision } from './decision'

/** `explainDenial` without the role table, for the page guard, which every page loads. */
export function wordDenial(decision: AccessDecision, isOfCapability: boolean, isOfRecord = false): string {
  if (decision.message) return decision.message
  if (decision.reason === 'unauthenticated') return sayGuard('denial.signIn')
  if (decision.reason === 'unknown-permission') return sayGuard('denial.unknownPermission', { permission: decision.permission })
  if (decision.deniedBy === 'workspace') return sayGuard('denial.workspace')
  if (decision.deniedBy === 'scope') return sayGuard('denial.scope', { permission: decision.permission })
  if (decision.deniedBy !== 'role') return sayGuard('denial.policy', { policy: decision.deniedBy, permission: decision.permission })
  if (isOfCapability) return sayGuard('denial.capability', { permission: decision.permission })
  if (isOfRecord) return sayGuard('denial.record', { permission: decision.permission })
  // Only the id of a workspace's own role holds a tilde, and it means nothing to a reader.
  return decision.role?.includes('~')
    ? sayGuard('denial.ownRole', { permission: decision.permission })
    : sayGuard('denial.role', { role: decision.role, permission: decision.permission })
}
