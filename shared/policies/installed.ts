// The policies that are in force.
import { findKind } from '../access/kinds'
import { isPermission } from '../access/roles'
import { err } from '../errors'
import { frozenCopy } from '../frozen'
import { registerFilter } from '../hooks'
import type { Policy } from './define'
import { createFactCache } from './fact-cache'
import type { FactCache, FactOwner, LookupListener } from './fact-cache'
import { applies, covers, judge } from './judge'
import type { DeployedPolicy } from './judge'

export interface RegisteredPolicy extends DeployedPolicy {
  readonly cache?: FactCache
}

let policies: readonly RegisteredPolicy[] = []
let loaders: readonly RegisteredPolicy[] = []

export function listPolicies(): readonly RegisteredPolicy[] {
  return policies
}

/** Those that have a `load`. */
export function listLoaders(): readonly RegisteredPolicy[] {
  return loaders
}

function setPolicies(list: readonly RegisteredPolicy[]): void {
  policies = list
  loaders = list.filter(({ policy }) => policy.load)
}

/** Adds a policy as one filter, under the same four laws. An optional one is enforced only if given `entries`. Returns a disposer. */
export function registerPolicy(policy: Policy, entries?: readonly string[], onLookup?: LookupListener): () => void {
  refuseFaulty(policy)

  const isEnforced = !policy.optional || Boolean(entries)
  const registered: RegisteredPolicy = {
    policy,
    enforcedWith: isEnforced ? frozenCopy(entries ?? []) : undefined,
    cache: policy.cache && createFactCache(policy.cache, onLookup),
  }
  const removeFilter = registerFilter({
    id: policy.id,
    run: (decision, scope) => judge(registered, decision, scope),
    applies: (decision, scope) => applies(registered, decision, scope),
  })
  setPolicies([...policies, registered])
  return () => {
    removeFilter()
    setPolicies(policies.filter(other => other !== registered))
  }
}

function refuseFaulty(policy: Policy): void {
  const { id, permissions, kind: kindName } = policy
  if (policies.some(other => other.policy.id === id)) throw err('ERR_SETTINGS', `Two policies have the id "${id}".`)

  // A misspelt name would be a policy that silently never runs.
  const unknown = typeof permissions === 'object' ? permissions.find(name => !isPermission(name)) : undefined
  if (unknown !== undefined) throw err('ERR_SETTINGS', `The policy "${id}" names the unknown permission "${unknown}".`)

  if (kindName === undefined) return
  const kind = findKind(kindName)
  if (!kind) throw err('ERR_SETTINGS', `The policy "${id}" names the kind "${kindName}", which gatehouse.access.ts does not declare.`)

  const skipped = kind.providerTokens.find(permission => covers(policy, permission))
  if (skipped) {
    const advice = `Take ${skipped} out of the providerTokens of ${kindName}.`
    throw err('ERR_SETTINGS', `A provider's token would skip the policy "${id}". ${advice}`)
  }
}

/** Has the next request load a policy's facts again: those of one workspace or user, or all. It reaches this process only. */
export function dropPolicyFacts(policyId: string, owner: FactOwner = {}): void {
  const cache = policies.find(({ policy }) => policy.id === policyId)?.cache
  // A misspelt id would leave stale facts in use, with no sign of it.
  if (!cache) throw err('ERR_SETTINGS', `No policy with the id "${policyId}" has a cache.`)
  cache.drop(owner)
}
