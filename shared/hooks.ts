import type { AccessDecision } from './access/decision'
import type { FilterContext, RequestScope } from './access/request-scope'
import { authError, err } from './errors'
import { frozenCopy } from './frozen'
import { reportError } from './report'

/** The arguments of each hook. */
export interface CoreHookPayloadMap {
  'auth.access:filter:decision': [decision: AccessDecision, context: FilterContext]
  'auth.user:action:created': [user: { userId: string, provider: string }]
  'auth.user:action:erased': [user: { userId: string }]
  'auth.user:action:merged': [user: { userId: string, formerUserId: string }]
  'auth.workspace:action:created': [workspace: { workspaceId: string, userId: string, name: string }]
}

export type FilterName = 'auth.access:filter:decision'
export type ActionName = Exclude<keyof CoreHookPayloadMap, FilterName>
export type DecisionFilter = (...args: CoreHookPayloadMap[FilterName]) => AccessDecision
export type ActionListener<Name extends ActionName> = (payload: CoreHookPayloadMap[Name][0]) => unknown
export type Action = { [Name in ActionName]: { name: Name, payload: CoreHookPayloadMap[Name][0] } }[ActionName]

export interface RegisteredFilter {
  readonly id: string
  readonly run: (decision: AccessDecision, scope: RequestScope) => unknown
  /** False if `run` has no say in this. It decides nothing: it explains a decision, and tells a token what it depends on. */
  readonly applies?: (decision: AccessDecision, scope: RequestScope) => boolean
}

export interface Hooks {
  /** `id` is what a denial names as `deniedBy`. Returns a disposer. */
  addFilter: (name: FilterName, filter: DecisionFilter, options?: { id?: string }) => () => void
  /** The listener runs after the commit. Returns a disposer. */
  addAction: <Name extends ActionName>(name: Name, listener: ActionListener<Name>) => () => void
}

// Replaced, never mutated: a filter that disposes of another cannot make a running decision skip one.
let filters: readonly RegisteredFilter[] = []
const listeners = new Map<string, Set<{ run: (payload: never) => unknown }>>([
  ['auth.user:action:created', new Set()],
  ['auth.user:action:erased', new Set()],
  ['auth.user:action:merged', new Set()],
  ['auth.workspace:action:created', new Set()],
])

const hooks: Hooks = Object.freeze<Hooks>({
  addFilter(name, run, options) {
    // A misspelt name would be a policy that silently never runs.
    if (name !== 'auth.access:filter:decision') throw err('ERR_INTERNAL', `There is no filter hook named "${name}".`)
    return registerFilter({ id: options?.id || run.name || 'filter', run: (decision, { context }) => run(decision, context) })
  },
  addAction(name, run) {
    const entries = listeners.get(name)
    if (!entries) throw err('ERR_INTERNAL', `There is no action hook named "${name}".`)
    const entry = { run }
    entries.add(entry)
    return () => void entries.delete(entry)
  },
})

export function useHooks(): Hooks {
  return hooks
}

export function registerFilter(entry: RegisteredFilter): () => void {
  filters = [...filters, entry]
  return () => {
    filters = filters.filter(other => other !== entry)
  }
}

export function decisionFilters(): readonly RegisteredFilter[] {
  return filters
}

/** Starts every listener at once, and resolves when all have ended. It never rejects, so a failing one breaks nothing. */
export async function publishAction({ name, payload }: Action): Promise<void> {
  await Promise.all([...listeners.get(name) ?? []].map(async ({ run }) => {
    try {
      await run(frozenCopy(payload) as never)
    }
    catch (cause) {
      reportError(authError('listener', `A listener of ${name} failed.`, cause))
    }
  }))
}
