// The `records` claim of a token for Convex: what the server's policies leave of each kind. It grants nothing.
// It is JSON in a string, because Convex flattens a claim that is an object, and has no field names that start with `$`.
import type { Condition } from './access/conditions'
import { nameOfRole, permissionsGivenBy } from './access/own-roles'
import type { HeldRole } from './access/own-roles'

export const RECORD_CLAIM_VERSION = 1

export interface RecordRule {
  kind: string
  permissions: string[]
  /** A record must meet them all. */
  where: Condition[]
  /** Some filter had a say, and might answer otherwise for another role. */
  isForRole: boolean
}

export interface RecordClaim {
  version: typeof RECORD_CLAIM_VERSION
  /** The role that the filters saw, from `stampRole`. */
  role: string
  /** A kind and permission that no rule names is denied. */
  rules: RecordRule[]
}

/** All that a policy can learn of a role, so that an edit to a workspace's own changes it too. */
export function stampRole(held: HeldRole): string {
  return held.ownRole ? [held.role, nameOfRole(held), ...permissionsGivenBy(held)].join('\n') : held.role
}
