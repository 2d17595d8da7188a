// Sessions, rows and policies for the tests that ask `can()` about a record, with no server.
import { afterEach, beforeEach, onTestFinished } from 'vitest'
import { defineAccess, installAccess } from '../../shared/access'
import { conditionFor, findRestrictions } from '../../shared/access/any-record'
import { findKind } from '../../shared/access/kinds'
import { askAbout } from '../../shared/access/records'
import { attachShares } from '../../shared/access/request-scope'
import { useHooks } from '../../shared/hooks'
import { definePolicy } from '../../shared/policies'
import { registerPolicy } from '../../shared/policies/installed'
import { scopeToRequest } from '../../shared/policies/scoped-session'
import { addErrorReporter } from '../../shared/report'
import { buildSession } from '../../testing/sessions'

export const [READ, WRITE] = ['workspace.read', 'workspace.write']
export const ROW = Object.freeze({ id: 'd1', workspaceId: 'w1', projectId: 'p1', authorId: 'u1', status: 'open' })

const roles = { reader: [READ], writer: [READ, WRITE] }

/** Declares projects and documents before each test. Gives the list that holds the running test's reports. */
export function useKinds() {
  const reports = []
  let stopReporting
  beforeEach(() => {
    installAccess(defineAccess({ roles: { guest: [] }, resources: { project: { roles }, doc: { roles, parents: { project: 'projectId' } } } }))
    reports.length = 0
    stopReporting = addErrorReporter(report => reports.push(report))
  })
  afterEach(() => stopReporting())
  return reports
}

export const doc = fields => askAbout('doc', { ...ROW, ...fields })
export const share = (kind, recordId, role, groupId = null) => ({ kind, recordId, role, groupId })
export const scoped = (session, policies = {}) => scopeToRequest({ session, policies }, { timeMs: 0, credential: 'session' })
export const addFilter = (filter, id) => useHooks().addFilter('auth.access:filter:decision', filter, { id })
export const useFilter = (filter, id = 'plain') => onTestFinished(addFilter(filter, id))
export const usePolicy = (policy, entries) => onTestFinished(registerPolicy(definePolicy({ id: 'rule', kind: 'doc', ...policy }), entries))
export const restrictionsOf = (session, permission = READ) => findRestrictions(session, permission, findKind('doc'))
export const whereOf = (session, permission = READ) => conditionFor(session, permission, findKind('doc'), restrictionsOf(session, permission))

export function member(role, shares = [], overrides = {}) {
  const session = scoped(buildSession({ role, ...overrides }))
  for (const [kind, held] of Map.groupBy(shares, one => one.kind)) attachShares(session, kind, Map.groupBy(held, one => one.recordId))
  return session
}
