// Keeps what a policy's `load` gave, for as long as the policy says.
import type { FilterContext } from '../access/request-scope'
import type { AuthenticatedSession } from '../session'
import type { FactCaching } from './define'

/** Names the entries to drop. What is left out matches all. */
export interface FactOwner {
  workspaceId?: string
  userId?: string
}

export interface FactCache {
  /** Set if the facts are at hand, so that the request need not wait a turn. */
  peek: (session: AuthenticatedSession) => { facts: unknown } | undefined
  /** Joins the load that is running for the same owner, or starts one. A failure is not kept. */
  load: (context: FilterContext, run: (context: FilterContext) => Promise<unknown>) => Promise<unknown>
  drop: (owner: FactOwner) => void
}

export type LookupListener = (result: 'hit' | 'miss') => void

interface Entry extends FactOwner {
  answer: Promise<unknown>
  loaded?: { facts: unknown }
  /** Both are of the load's start. The wall clock can be set back, and the steady one stops while a machine sleeps. */
  startedAt: { wallMs: number, steadyMs: number }
}

const DEFAULT_MAX_ENTRIES = 10_000
const VISIBLE_FIELDS = { workspace: ['workspace'], user: ['user'], member: ['workspace', 'user'] }

export function createFactCache({ by, maxAgeMs, maxEntries = DEFAULT_MAX_ENTRIES }: FactCaching, onLookup?: LookupListener): FactCache {
  /** Oldest first. */
  const entries = new Map<string, Entry>()

  function keyOf({ workspace, user }: AuthenticatedSession): string {
    if (by === 'member') return JSON.stringify([workspace.id, user.id])
    return by === 'user' ? user.id : workspace.id
  }

  function findFresh(key: string): Entry | undefined {
    const entry = entries.get(key)
    if (!entry) return undefined
    const ageMs = Math.max(Date.now() - entry.startedAt.wallMs, performance.now() - entry.startedAt.steadyMs)
    return ageMs < maxAgeMs ? entry : undefined
  }

  function start(key: string, context: FilterContext, run: (context: FilterContext) => Promise<unknown>): Entry {
    const { workspace, user } = context.session
    const entry: Entry = {
      workspaceId: by === 'user' ? undefined : workspace.id,
      userId: by === 'workspace' ? undefined : user.id,
      startedAt: { wallMs: Date.now(), steadyMs: performance.now() },
      answer: run(narrowContext(context, by)),
    }
    // An entry that is dropped while it loads is no longer in the map, so its answer serves only those who were waiting.
    entry.answer.then((facts) => {
      entry.loaded = { facts }
    }, () => {
      if (entries.get(key) === entry) entries.delete(key)
    })

    entries.delete(key)
    entries.set(key, entry)
    if (entries.size > maxEntries) entries.delete(entries.keys().next().value!)
    return entry
  }

  return {
    peek(session) {
      const loaded = findFresh(keyOf(session))?.loaded
      onLookup?.(loaded ? 'hit' : 'miss')
      return loaded
    },
    load(context, run) {
      const key = keyOf(context.session)
      return (findFresh(key) ?? start(key, context, run)).answer
    },
    drop(owner) {
      for (const [key, entry] of entries) {
        if (mayBeSame(owner.workspaceId, entry.workspaceId) && mayBeSame(owner.userId, entry.userId)) entries.delete(key)
      }
    },
  }
}

function mayBeSame(id: string | undefined, other: string | undefined): boolean {
  return id === undefined || other === undefined || id === other
}

/** The answer serves others too. Had `load` looked at who came first, their facts would decide for everyone. */
function narrowContext({ session, request }: FilterContext, by: FactCaching['by']): FilterContext {
  function showOnly<Value extends object>(name: string, value: Value, fields: string[]): Value {
    return new Proxy({ ...value }, {
      get(target, field) {
        if (typeof field === 'symbol' || fields.includes(field)) return Reflect.get(target, field)
        throw new TypeError(`Its facts are cached by ${by}, so its load cannot read ${name}.${field}.`)
      },
    })
  }
  return { session: showOnly('session', session, VISIBLE_FIELDS[by]), request: showOnly('request', request, []) }
}
