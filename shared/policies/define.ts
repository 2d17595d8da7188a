import type { AccessDecision, Resource } from '../access/decision'
import type { FilterContext } from '../access/request-scope'
import type { Permission } from '../access/roles'
import type { InputSchema } from '../input'
import { err } from '../errors'

export interface PolicyQuestion<Facts> extends FilterContext {
  readonly permission: Permission
  readonly resource?: Resource
  /** What `load` gave. */
  readonly facts: Facts
  /** The list that an optional policy was turned on with. */
  readonly entries: readonly string[]
  /** Raises no objection. It grants nothing: the role has already allowed this. */
  readonly allow: () => AccessDecision
  /** `message` is shown to the user. */
  readonly deny: (message?: string) => AccessDecision
}

export interface PolicyOption {
  title: string
  description: string
  /** Asks for a list of at least one entry, each of which `schema` checks and cleans. */
  entries?: { label: string, example: string, schema: InputSchema<string> }
}

export interface Policy<Facts = unknown> {
  /** Lower-case words joined by dashes. A denial names it as `deniedBy`. */
  id: string
  /** What it applies to. Default: everything, capabilities too. */
  permissions?: readonly Permission[] | ((permission: Permission) => boolean)
  /** Makes it off until a workspace, or the deployment's settings, turn it on. */
  optional?: PolicyOption
  /** Runs once for a request, before any decision. If it fails or is late, all that the policy applies to is denied. */
  load?: (context: FilterContext & { readonly signal: AbortSignal }) => Facts | Promise<Facts>
  /** Default 2000. */
  loadTimeoutMs?: number
  /** Must return `allow()` or `deny()`. Anything else denies, and is reported. */
  check(question: PolicyQuestion<Facts>): AccessDecision
}

/** The other values of `deniedBy`. */
const RESERVED_IDS = ['role', 'scope', 'workspace']
const DEFINED = Symbol.for('gatehouse.policy')

export function definePolicy<Facts = undefined>(policy: Policy<Facts>): Policy<Facts> {
  if (!/^[a-z][a-z\d]*(?:-[a-z\d]+)*$/.test(policy.id ?? '') || policy.id.length > 64 || RESERVED_IDS.includes(policy.id)) {
    throw err('ERR_SETTINGS', `"${policy.id}" cannot be a policy's id. Use lower-case words joined by dashes, and none of: ${RESERVED_IDS.join(', ')}.`)
  }
  if (typeof policy.check !== 'function') throw err('ERR_SETTINGS', `The policy "${policy.id}" has no check function.`)
  return Object.freeze({ ...policy, [DEFINED]: true })
}

export function isPolicy(value: unknown): value is Policy {
  return typeof value === 'object' && value !== null && DEFINED in value
}
