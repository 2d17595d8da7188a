import { authError } from '../errors'
import { decisionFilters } from '../hooks'
import type { RegisteredFilter } from '../hooks'
import { reportError } from '../report'
import type { AuthenticatedSession } from '../session'
import { toRemedy } from './decision'
import type { AccessDecision, Resource } from './decision'
import { scopeOf } from './request-scope'
import type { RequestScope } from './request-scope'

type Objection = Pick<AccessDecision, 'message' | 'remedy'>

/** Stops a filter that reads the id or the attributes where there is no one record. It has not failed. */
export const NEEDS_THE_RECORD = new Error('This filter must be asked about each record.')

/**
 * Runs `auth.access:filter:decision` over an allowing decision. The laws hold by construction:
 *
 * 1. No filter can grant: a denial never gets here, and all that a filter sees is frozen.
 * 2. A denial is final: no later answer lifts it, and every filter sees the same input.
 * 3. A filter that throws, or returns anything but a decision, denies and is reported.
 * 4. The result is built from our own decision; a filter contributes a verdict, a message and a remedy, nothing else.
 */
export function applyFilters(decision: AccessDecision, session: AuthenticatedSession): AccessDecision {
  const filters = decisionFilters()
  if (filters.length === 0) return decision

  const scope = scopeOf(session)
  let outcome = decision
  for (const filter of filters) {
    const objection = askFilter(filter, decision, scope)
    if (!objection) continue
    if (!objection.remedy) return toDenial(decision, filter.id, objection)
    // The rest are still asked, so that nobody is led through a sign-in that cannot help. One with a second factor is recent too.
    if (outcome.remedy !== 'two-factor') outcome = toDenial(decision, filter.id, objection)
  }
  return outcome
}

/** Field by field, which is quicker than a spread that adds fields. */
function toDenial(
  { permission, userId, workspaceId, role, resource }: AccessDecision,
  deniedBy: string,
  objection: Objection,
): AccessDecision {
  const denial = { allowed: false, permission, userId, workspaceId, role, resource, reason: 'forbidden', deniedBy } as const
  return Object.freeze(Object.assign(denial, objection))
}

/** Its objection, if it has one. */
export function askFilter({ id, run }: RegisteredFilter, decision: AccessDecision, scope: RequestScope): Objection | undefined {
  try {
    const answer = run(decision, scope)
    if (answer === decision) return undefined

    const { allowed, message, remedy: named } = readAnswer(answer, decision)
    if (allowed) return undefined
    const objection = typeof message === 'string' ? { message } : {}
    // An API key cannot sign in again.
    const remedy = scope.context.session.apiKey ? undefined : toRemedy(named)
    return remedy ? { ...objection, remedy } : objection
  }
  catch (cause) {
    if (cause === NEEDS_THE_RECORD) return {}
    reportError(authError('filter', `The access filter "${id}" failed, so ${decision.permission} was denied.`, cause))
    return {}
  }
}

function readAnswer(answer: unknown, asked: AccessDecision): AccessDecision {
  if (answer instanceof Promise) {
    answer.catch(() => {}) // an unhandled rejection would end the process
    throw new TypeError('It returned a promise. Filters are synchronous.')
  }
  const copy = { ...answer as AccessDecision } // each getter is read once
  if (typeof copy.allowed !== 'boolean' || 'then' in copy) throw new TypeError('It returned something that is not a decision.')
  if (!hasSameSubject(copy, asked)) throw new TypeError('It returned a decision on something else. Spread the one it was given.')
  return copy
}

function hasSameSubject(a: AccessDecision, b: AccessDecision): boolean {
  return a.permission === b.permission && a.userId === b.userId && a.workspaceId === b.workspaceId && a.role === b.role
    && (a.resource === b.resource || isSameResource(a.resource, b.resource))
}

function isSameResource(a: Resource | undefined, b: Resource | undefined): boolean {
  return a?.kind === b?.kind && a?.id === b?.id && a?.workspaceId === b?.workspaceId
}
