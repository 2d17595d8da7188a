import type { AccessDecision } from '../access/decision'
import type { FilterContext, RequestScope, WorkspacePolicies } from '../access/request-scope'
import { isCapability, isPermission } from '../access/roles'
import type { Permission } from '../access/roles'
import { authError, err } from '../errors'
import { frozenCopy } from '../frozen'
import { registerFilter } from '../hooks'
import { inEnglish } from '../messages/english'
import { reportError } from '../report'
import type { Policy } from './define'

export interface RegisteredPolicy {
  readonly policy: Policy
  /** Set if the deployment applies it to every workspace, with these entries. */
  readonly enforcedWith?: readonly string[]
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

  const registered = { policy, enforcedWith: policy.optional && !entries ? undefined : frozenCopy(entries ?? []) }
  const removeFilter = registerFilter({
    id: policy.id,
    run: (decision, scope) => judge(registered, decision, scope),
    applies: (permission, scope) => covers(policy, permission) && (registered.enforcedWith ?? chosenEntries(policy, scope.workspacePolicies)) !== undefined,
  })
  setPolicies([...policies, registered])
  return () => {
    removeFilter()
    setPolicies(policies.filter(other => other !== registered))
  }
}

function covers({ permissions }: Policy, permission: Permission): boolean {
  return typeof permissions === 'function' ? permissions(permission) !== false : permissions?.includes(permission) ?? true
}

function chosenEntries({ id, optional }: Policy, chosen: WorkspacePolicies | undefined): readonly string[] | undefined {
  return optional && chosen && Object.hasOwn(chosen, id) ? chosen[id] : undefined
}

/** The deployment's setting and the workspace's are asked in turn, so a workspace can only add to it. */
function judge({ policy, enforcedWith }: RegisteredPolicy, decision: AccessDecision, scope: RequestScope): AccessDecision {
  // A workspace has no say in power over the deployment.
  const isWorkspacesChoice = policy.optional !== undefined && !isCapability(decision.permission)
  const chosen = isWorkspacesChoice ? chosenEntries(policy, scope.workspacePolicies) : undefined
  const isChoiceUnknown = isWorkspacesChoice && !scope.workspacePolicies
  if (!(enforcedWith || chosen || isChoiceUnknown) || !covers(policy, decision.permission)) return decision

  const deny = (message?: string): AccessDecision => ({ ...decision, allowed: false, message })
  if (isChoiceUnknown || (policy.load && !scope.facts?.has(policy.id))) return deny(UNCHECKED)

  const { session, request } = scope.context
  const { permission, resource } = decision
  for (const entries of [enforcedWith, chosen]) {
    const answer = entries ? policy.check({ session, request, permission, resource, entries, facts: scope.facts?.get(policy.id), allow: () => decision, deny }) : decision
    if (answer === decision) continue
    if (answer?.allowed === true) throw new TypeError('It returned an allowance of its own. Return allow().')
    return answer
  }
  return decision
}

/** Runs the `load` of every policy that is on, side by side. Undefined, with no waiting, if there is none. */
export function loadFacts(context: FilterContext, chosen: WorkspacePolicies): Promise<Map<string, unknown>> | undefined {
  const due = loaders.length === 0 ? loaders : loaders.filter(({ policy, enforcedWith }) => enforcedWith ?? chosenEntries(policy, chosen))
  if (due.length === 0) return undefined
  const facts = new Map<string, unknown>()
  return Promise.all(due.map(({ policy }) => loadInTime(policy, context).then(
    loaded => facts.set(policy.id, loaded),
    cause => reportError(authError('filter', `The policy "${policy.id}" could not load its facts, so what it covers is denied.`, cause)),
  ))).then(() => facts)
}

function loadInTime(policy: Policy, context: FilterContext): Promise<unknown> {
  const timeout = new AbortController()
  const timer = setTimeout(() => timeout.abort(new Error('It took too long.')), policy.loadTimeoutMs ?? DEFAULT_LOAD_TIMEOUT_MS)
  return new Promise((resolve, reject) => {
    timeout.signal.addEventListener('abort', () => reject(timeout.signal.reason))
    Promise.resolve(policy.load?.({ ...context, signal: timeout.signal })).then(resolve, reject)
  }).finally(() => clearTimeout(timer))
}
