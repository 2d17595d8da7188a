import { frozenCopy } from '../frozen'
import type { AuthenticatedSession } from '../session'
import type { HeldShares } from './records'

export interface RequestFacts {
  /** When the request began, in milliseconds since 1970. */
  readonly timeMs: number
  /** `service`: another service is asking about this user. */
  readonly credential: 'session' | 'api-key' | 'service'
  /** Forwarded headers count only from trusted proxies. Undefined if it is not known. */
  readonly clientAddress?: string
}

export interface FilterContext {
  readonly session: AuthenticatedSession
  readonly request: RequestFacts
}

/** The entries of each optional policy that a workspace has turned on, by policy id. */
export type WorkspacePolicies = Readonly<Record<string, readonly string[]>>

/** What is known of a request besides its session. Plain filters get only `context`. */
export interface RequestScope {
  readonly context: FilterContext
  /** Undefined for a session that did not come from a request, which optional policies then deny. */
  readonly workspacePolicies?: WorkspacePolicies
  /** What each policy's `load` gave. One that failed has no entry. */
  readonly facts?: ReadonlyMap<string, unknown>
  /** The member's shares, for each kind that the request has asked about so far. */
  shares?: ReadonlyMap<string, HeldShares>
}

// A symbol, so that `can(session, …)` has it at hand and JSON leaves it out.
const SCOPE = Symbol('gatehouse.scope')

type Scoped = AuthenticatedSession & { readonly [SCOPE]?: RequestScope & { owner?: AuthenticatedSession } }

/** `context.session` must be deeply frozen. The result is that session, for one request. */
export function attachScope({ context, workspacePolicies, facts }: RequestScope): AuthenticatedSession {
  const scope: NonNullable<Scoped[typeof SCOPE]> = { context, workspacePolicies, facts, shares: undefined, owner: undefined }
  return scope.owner = Object.freeze({ ...context.session, [SCOPE]: scope })
}

export function scopeOf(session: Scoped): RequestScope {
  const scope = session[SCOPE]
  if (scope?.owner === session) return scope

  // Built or copied by hand. What was loaded for the original holds only for the same user in the same workspace.
  const original = scope?.context.session
  const isSameSubject = original?.user.id === session.user.id && original.workspace.id === session.workspace.id
  const request = scope?.context.request ?? Object.freeze({ timeMs: Date.now(), credential: session.apiKey ? 'api-key' : 'session' })
  return { ...isSameSubject && scope, context: Object.freeze({ session: frozenCopy(session), request }) }
}

/** Lets later decisions on this session count `shares`. */
export function attachShares(session: AuthenticatedSession, kind: string, shares: HeldShares): void {
  const scope = scopeOf(session)
  scope.shares = new Map(scope.shares).set(kind, shares)
}
