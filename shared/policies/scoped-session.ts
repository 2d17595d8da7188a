import { attachScope } from '../access/request-scope'
import type { FilterContext, RequestFacts, WorkspacePolicies } from '../access/request-scope'
import { authError } from '../errors'
import { frozenCopy } from '../frozen'
import { loadInTime } from '../in-time'
import { reportError } from '../report'
import type { AuthenticatedSession } from '../session'
import type { Policy } from './define'
import { listLoaders } from './installed'
import type { RegisteredPolicy } from './installed'
import { chosenEntries } from './judge'

const DEFAULT_LOAD_TIMEOUT_MS = 2000

/** A member's standing, as the store gave it. It holds nothing of one request, so it can serve many. */
export interface Standing {
  session: AuthenticatedSession
  policies: WorkspacePolicies
}

/** The session for one request, with all that filters will need, so that `can()` can stay synchronous. */
export function scopeToRequest(standing: Standing, request: RequestFacts): AuthenticatedSession | Promise<AuthenticatedSession> {
  const { session, policies: workspacePolicies } = frozenCopy(standing)
  const context = Object.freeze({ session, request: Object.freeze(request) })
  const facts = loadFacts(context, workspacePolicies)
  if (facts instanceof Promise) return facts.then(loaded => attachScope({ context, workspacePolicies, facts: loaded }))
  return attachScope({ context, workspacePolicies, facts })
}

type Facts = ReadonlyMap<string, unknown>

/** Runs the `load` of every policy that is on, side by side. It gives no promise if there is nothing to wait for. */
function loadFacts(context: FilterContext, chosen: WorkspacePolicies): Facts | Promise<Facts> | undefined {
  const loaders = listLoaders()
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

function loadFactsOf(policy: Policy, context: FilterContext): Promise<unknown> {
  return loadInTime(policy.loadTimeoutMs ?? DEFAULT_LOAD_TIMEOUT_MS, signal => policy.load?.({ ...context, signal }))
}
