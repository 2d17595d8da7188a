import type { Condition } from '../access/conditions'
import type { AccessDecision, Remedy, Resource } from '../access/decision'
import type { RecordKind, RowOfKind } from '../access/kinds'
import type { FilterContext } from '../access/request-scope'
import type { Permission } from '../access/roles'
import { err } from '../errors'
import type { InputSchema } from '../input'
import { inEnglish } from '../messages/english'

/** What a `where` is asked. It is about all records at once, so it holds none. */
export interface WhereQuestion<Facts> extends FilterContext {
  readonly permission: Permission
  /** What `load` gave. */
  readonly facts: Facts
  /** The list that an optional policy was turned on with. */
  readonly entries: readonly string[]
}

export interface PolicyQuestion<Facts> extends WhereQuestion<Facts> {
  readonly resource?: Resource
  /** Raises no objection. It grants nothing: the role has already allowed this. */
  readonly allow: () => AccessDecision
  /** `message` is shown to the user. With a `remedy`, the page offers to lead them through it and back. */
  readonly deny: (message?: string, options?: { remedy?: Remedy }) => AccessDecision
}

export interface PolicyOption {
  title: string
  description: string
  /** Asks for a list of at least one entry, each of which `schema` checks and cleans. */
  entries?: { label: string, example: string, schema: InputSchema<string> }
}

export interface FactCaching {
  /** Whose facts they are. `load` can read only `session.workspace`, `session.user`, or for a member both. */
  by: 'workspace' | 'user' | 'member'
  /** How long a change in the facts may go unnoticed. */
  maxAgeMs: number
  /** Default 10,000. The oldest go first. */
  maxEntries?: number
}

export interface Policy<Facts = unknown> {
  /** Lower-case words joined by dashes. A denial names it as `deniedBy`. */
  id: string
  /** What it applies to. Default: everything, capabilities too. */
  permissions?: readonly Permission[] | ((permission: Permission) => boolean)
  /** Makes it off until a workspace, or the deployment's settings, turn it on. */
  optional?: PolicyOption
  /** Runs once for a request, unless there is a `cache`. If it fails or is late, all that the policy applies to is denied. */
  load?: (context: FilterContext & { readonly signal: AbortSignal }) => Facts | Promise<Facts>
  /** Default 2000. */
  loadTimeoutMs?: number
  /** Keeps what `load` gave for later requests. They share one value, so do not change it. */
  cache?: FactCaching
  /** Must return `allow()` or `deny()`. Anything else denies, and is reported. */
  check(question: PolicyQuestion<Facts>): AccessDecision
  /** Makes it apply only to questions about a record of this kind. */
  kind?: RecordKind
  where?(question: WhereQuestion<Facts>): boolean | Condition
  /** Shown when `where` denies. */
  message?: string
}

/** A policy about one kind of record. It has a `where`, a `check`, or both. */
export interface RecordPolicy<Facts, Kind extends RecordKind> extends Omit<Policy<Facts>, 'kind' | 'where' | 'check'> {
  kind: Kind
  /** The records that it allows. Lists follow it too. */
  where?: (question: WhereQuestion<Facts>) => boolean | Condition<RowOfKind<Kind>>
  check?: (question: PolicyQuestion<Facts> & { resource: { attributes: Readonly<RowOfKind<Kind>> } }) => AccessDecision
}

/** The other values of `deniedBy`. */
const RESERVED_IDS = ['role', 'scope', 'workspace']
const DEFINED = Symbol.for('gatehouse.policy')

export function definePolicy<Facts = undefined, Kind extends RecordKind = RecordKind>(policy: RecordPolicy<Facts, Kind>): Policy<Facts>
export function definePolicy<Facts = undefined>(policy: Policy<Facts>): Policy<Facts>
export function definePolicy(given: object): Policy {
  const policy = given as Policy
  if (!/^[a-z][a-z\d]*(?:-[a-z\d]+)*$/.test(policy.id ?? '') || policy.id.length > 64 || RESERVED_IDS.includes(policy.id)) {
    throw err('ERR_SETTINGS', `"${policy.id}" cannot be a policy's id. `
      + `Use lower-case words joined by dashes, and none of: ${RESERVED_IDS.join(', ')}.`)
  }
  if (policy.where !== undefined && (typeof policy.where !== 'function' || policy.kind === undefined)) {
    throw err('ERR_SETTINGS', `The policy "${policy.id}" has a where, which must be a function and needs a kind.`)
  }
  if (policy.cache !== undefined) assertWellCached(policy)
  const check: Policy['check'] | undefined = policy.check ?? (policy.where && (({ allow }) => allow()))
  if (typeof check !== 'function') throw err('ERR_SETTINGS', `The policy "${policy.id}" has no check function.`)
  return Object.freeze({ ...policy, check, [DEFINED]: true })
}

function assertWellCached({ id, load, cache }: Policy): void {
  const { by = '', maxAgeMs = 0, maxEntries = 1 } = cache ?? {}
  const refuse = (fault: string): Error => err('ERR_SETTINGS', `The policy "${id}" has a cache, ${fault}.`)
  if (!load) throw refuse('and no load to fill it')
  if (!['workspace', 'user', 'member'].includes(by)) throw refuse('whose "by" must be workspace, user or member')
  if (!Number.isFinite(maxAgeMs) || maxAgeMs <= 0) throw refuse('whose "maxAgeMs" must be a number above 0')
  if (!Number.isInteger(maxEntries) || maxEntries < 1) throw refuse('whose "maxEntries" must be a whole number above 0')
}

export function isPolicy(value: unknown): value is Policy {
  return typeof value === 'object' && value !== null && DEFINED in value
}

type Question = Pick<PolicyQuestion<unknown>, 'session' | 'request' | 'allow' | 'deny'>

/** For a `check`: denies unless the person signed in within `minutes`. An unknown time, as of an API key, is long ago. */
export function demandRecentSignIn({ session, request, allow, deny }: Question, { minutes }: { minutes: number }): AccessDecision {
  // With less, a sign-in could be old again by the time that the person is back.
  if (!Number.isFinite(minutes) || minutes < 1) throw new TypeError('demandRecentSignIn needs `minutes`, a number of at least 1.')
  if (session.apiKey) return deny(inEnglish('policy.recentSignIn.keyDenial'))
  const ageMs = request.timeMs - Date.parse(session.authenticatedAt ?? '')
  return ageMs <= minutes * 60_000 ? allow() : deny(inEnglish('policy.recentSignIn.denial'), { remedy: 'recent-sign-in' })
}
