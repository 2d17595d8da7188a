import { attachScope } from '../access/request-scope'
import type { RequestFacts, WorkspacePolicies } from '../access/request-scope'
import { frozenCopy } from '../frozen'
import type { AuthenticatedSession } from '../session'
import { loadFacts } from './installed'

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
