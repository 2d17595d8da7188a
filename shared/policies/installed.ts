import { AnyRecord } from '../access/any-record'
import type { Condition } from '../access/conditions'
import type { AccessDecision, Remedy, Resource } from '../access/decision'
import { findKind } from '../access/kinds'
import { matchesCondition } from '../access/matches'
import { AskedResource } from '../access/records'
import type { FilterContext, RequestScope, WorkspacePolicies } from '../access/request-scope'
import { isCapability, isPermission } from '../access/roles'
import type { Permission } from '../access/roles'
import { authError, err } from '../errors'
import { frozenCopy } from '../frozen'
import { registerFilter } from '../hooks'
import { loadInTime } from '../in-time'
import { inEnglish } from '../messages/english'
import { reportError } from '../report'
import type { Policy } from './define'
import { createFactCache } from './fact-cache'
import type { FactCache, FactOwner } from './fact-cache'

export interface RegisteredPolicy {
  readonly policy: Policy
  /** Set if the deployment applies it to every workspace, with these entries. */
  readonly enforcedWith?: readonly string[]
  readonly cache?: FactCache
}

const DEFAULT_LOAD_TIMEOUT_MS = 2000
const UNCHECKED = inEnglish('policy.unchecked')

let policies: readonly RegisteredPolicy[] = []
let loaders: readonly RegisteredPolicy[] = []

/** Whether a denial says only that a policy could not be asked. */
export function wasUnchecked({ message }: AccessDecision): boolean {
  return message === UNCHECKED
}

export function listPolicies(): readonly RegisteredPolicy[] {
  return policies
}

function setPolicies(list: readonly RegisteredPolicy[]): void {
  policies = list
  loaders = list.filter(({ policy }) => policy.load)
}

/** Adds a policy as one filter, under the same four laws. An optional one is enforced only if given `entries`. Returns a disposer. */
export function registerPolicy(policy: Policy, entries?: readonly string[]): () => void {
  if (policies.some(other => other.policy.id === policy.id)) throw err('ERR_SETTINGS', `Two policies have the id "${policy.id}".`)
  // A misspelt name would be a policy that silently never runs.
  const unknown = typeof policy.permissions === 'object' ? policy.permissions.find(name => !isPermission(name)) : undefined
  if (unknown !== undefined) throw err('ERR_SETTINGS', `The policy "${policy.id}" names the unknown permission "${unknown}".`)
  if (policy.kind !== undefined && !findKind(policy.kind)) {
    throw err('ERR_SETTINGS', `The policy "${policy.id}" names the kind "${policy.kind}", which gatehouse.access.ts does not declare.`)
  }
  const skipped = policy.kind && findKind(policy.kind)!.providerTokens.find(permission => covers(policy, permission))
  if (skipped) {
    throw err('ERR_SETTINGS', `A provider's token would skip the policy "${policy.id}". Take ${skipped} out of the providerTokens of ${policy.kind}.`)
  }

  const enforcedWith = policy.optional && !entries ? undefined : frozenCopy(entries ?? [])
  const registered = { policy, enforcedWith, cache: policy.cache && createFactCache(policy.cache) }
  const removeFilter = registerFilter({
    id: policy.id,
    run: (decision, scope) => judge(registered, decision, scope),
    applies: ({ permission, resource }, scope) => isAbout(policy, resource) && covers(policy, permission)
      && (registered.enforcedWith ?? chosenEntries(policy, scope.workspacePolicies)) !== undefined,
  })
  setPolicies([...policies, registered])
  return () => {
    removeFilter()
    setPolicies(policies.filter(other => other !== registered))
  }
}

function isAbout({ kind }: Policy, resource: Resource | undefined): boolean {
  return kind === undefined || kind === resource?.kind
}

function covers({ permissions }: Policy, permission: Permission): boolean {
  return typeof permissions === 'function' ? permissions(permission) !== false : permissions?.includes(permission) ?? true
}

function chosenEntries({ id, optional }: Policy, chosen: WorkspacePolicies | undefined): readonly string[] | undefined {
  return optional && chosen && Object.hasOwn(chosen, id) ? chosen[id] : undefined
}

/** The deployment's setting and the workspace's are asked in turn, so a workspace can only add to it. */
function judge({ policy, enforcedWith }: RegisteredPolicy, decision: AccessDecision, scope: RequestScope): AccessDecision {
  if (!isAbout(policy, decision.resource)) return decision
  // A workspace has no say in power over the deployment.
  const isWorkspacesChoice = policy.optional !== undefined && !isCapability(decision.permission)
  const chosen = isWorkspacesChoice ? chosenEntries(policy, scope.workspacePolicies) : undefined
  const isChoiceUnknown = isWorkspacesChoice && !scope.workspacePolicies
  if (!(enforcedWith || chosen || isChoiceUnknown) || !covers(policy, decision.permission)) return decision

  const deny = (message?: string, options?: { remedy?: Remedy }): AccessDecision => refuse(decision, message, options?.remedy)
  if (isChoiceUnknown || (policy.load && !scope.facts?.has(policy.id))) return deny(UNCHECKED)

  const { session, request } = scope.context
  const { permission, resource } = decision
  const facts = scope.facts?.get(policy.id)
  if (policy.where) {
    if (enforcedWith && !meets(resource, policy.where({ session, request, permission, entries: enforcedWith, facts }))) return deny(policy.message)
    if (chosen && !meets(resource, policy.where({ session, request, permission, entries: chosen, facts }))) return deny(policy.message)
  }
  for (const entries of [enforcedWith, chosen]) {
    const answer = entries ? policy.check({ session, request, permission, resource, entries, facts, allow: () => decision, deny }) : decision
    if (answer === decision) continue
    if (answer?.allowed === true) throw new TypeError('It returned an allowance of its own. Return allow().')
    return answer
  }
  return decision
}

function refuse({ permission, userId, workspaceId, role, resource }: AccessDecision, message?: string, remedy?: Remedy): AccessDecision {
  return { allowed: false, permission, userId, workspaceId, role, resource, message, remedy }
}

function meets(resource: Resource | undefined, where: boolean | Condition): boolean {
  if (typeof where === 'boolean') return where
  const row = AskedResource.rowOf(resource)
  // An unhandled rejection would end the process. A promise is no condition, so it is refused below.
  if (where instanceof Promise) where.catch(() => {})
  return row ? matchesCondition(where, row) : AnyRecord.require(resource, where)
}

type Facts = ReadonlyMap<string, unknown>

/** Runs the `load` of every policy that is on, side by side. It gives no promise if there is nothing to wait for. */
export function loadFacts(context: FilterContext, chosen: WorkspacePolicies): Facts | Promise<Facts> | undefined {
  if (loaders.length === 0) return undefined
  const facts = new Map<string, unknown>()
  const loads: Promise<unknown>[] = []

  for (const registered of loaders) {
    const { policy, enforcedWith, cache } = registered
    if (!enforcedWith && !chosenEntries(policy, chosen)) continue
    const cached = cache?.peek(context.session)
    if (cached) facts.set(policy.id, cached.facts)
    else loads.push(loadInto(facts, registered, context))
  }
  return loads.length === 0 ? facts : Promise.all(loads).then(() => facts)
}

async function loadInto(facts: Map<string, unknown>, { policy, cache }: RegisteredPolicy, context: FilterContext): Promise<void> {
  const run = (visible: FilterContext): Promise<unknown> => loadFactsOf(policy, visible)
  try {
    facts.set(policy.id, await (cache ? cache.load(context, run) : run(context)))
  }
  catch (cause) {
    reportError(authError('filter', `The policy "${policy.id}" could not load its facts, so what it covers is denied.`, cause))
  }
}

/** Has the next request load a policy's facts again: those of one workspace or user, or all. It reaches this process only. */
export function dropPolicyFacts(policyId: string, owner: FactOwner = {}): void {
  const cache = policies.find(({ policy }) => policy.id === policyId)?.cache
  // A misspelt id would leave stale facts in use, with no sign of it.
  if (!cache) throw err('ERR_SETTINGS', `No policy with the id "${policyId}" has a cache.`)
  cache.drop(owner)
}

function loadFactsOf(policy: Policy, context: FilterContext): Promise<unknown> {
  return loadInTime(policy.loadTimeoutMs ?? DEFAULT_LOAD_TIMEOUT_MS, signal => policy.load?.({ ...context, signal }))
}
