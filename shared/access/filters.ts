import { authError } from '../errors'
import { decisionFilters } from '../hooks'
import type { RegisteredFilter } from '../hooks'
import { reportError } from '../report'
import type { AuthenticatedSession } from '../session'
import type { AccessDecision, Resource } from './decision'
import { scopeOf } from './request-scope'
import type { RequestScope } from './request-scope'

/** Stops a filter that reads the id or the attributes where there is no one record. It has not failed. */
export const NEEDS_THE_RECORD = new Error('This filter must be asked about each record.')

/**
 * Runs `auth.access:filter:decision` over an allowing decision. The laws hold by construction:
 *
 * 1. No filter can grant: a denial never gets here, and all that a filter sees is frozen.
 * 2. A denial is final: the first one ends the loop, and every filter sees the same input.
 * 3. A filter that throws, or returns anything but a decision, denies and is reported.
 * 4. The result is built from our own decision; a filter contributes a verdict and a message, nothing else.
 */
export function applyFilters(decision: AccessDecision, session: AuthenticatedSession): AccessDecision {
  const filters = decisionFilters()
  if (filters.length === 0) return decision

  const scope = scopeOf(session)
  for (const filter of filters) {
    const objection = askFilter(filter, decision, scope)
    if (objection) return toDenial(decision, filter.id, objection.message)
  }
  return decision
}

/** Field by field, which is quicker than a spread that adds fields. */
function toDenial({ permission, userId, workspaceId, role, resource }: AccessDecision, deniedBy: string, message?: string): AccessDecision {
  const denial = { allowed: false, permission, userId, workspaceId, role, resource, reason: 'forbidden', deniedBy } as const
  return Object.freeze(message === undefined ? denial : Object.assign(denial, { message }))
}

/** Its objection, if it has one. */
export function askFilter({ id, run }: RegisteredFilter, decision: AccessDecision, scope: RequestScope): { message?: string } | undefined {
  try {
    const answer = run(decision, scope)
    if (answer === decision) return undefined

    const { allowed, message } = readAnswer(answer, decision)
    if (allowed) return undefined
    return typeof message === 'string' ? { message } : {}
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
