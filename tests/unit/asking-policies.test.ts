import { expect, it, onTestFinished, vi } from 'vitest'
import { can } from '../../shared/access/can'
import { explainDenial } from '../../shared/access/explain-denial'
import { inspectAccess } from '../../shared/access/inspect'
import { useHooks } from '../../shared/hooks'
import { definePolicy } from '../../shared/policies'
import { isPolicy } from '../../shared/policies/define'
import { splitEntries } from '../../shared/policies/entries'
import { registerPolicy } from '../../shared/policies/installed'
import { wasUnchecked } from '../../shared/policies/judge'
import { scopeToRequest } from '../../shared/policies/scoped-session'
import { buildApiKeySession, buildSession } from '../../testing/sessions'

const viewer = buildSession({ role: 'viewer' })
const scoped = policies => scopeToRequest({ session: viewer, policies }, { timeMs: 1, credential: 'session' })
const register = policy => onTestFinished(registerPolicy(definePolicy(policy)))
const optional = { title: 'Optional', description: 'Off by default.' }
const refuse = ({ deny }) => deny('No.')

it('asks each policy on its own, as if the role allowed it, and leaves the decision to can()', () => {
  register({ id: 'strict', check: refuse })
  register({ id: 'mild', check: ({ entries, allow, deny }) => entries.length === 0 ? allow() : deny() })
  register({ id: 'elsewhere', permissions: ['users.manage'], check: refuse })
  register({ id: 'off', optional, check: refuse })
  register({ id: 'on', optional, check: refuse })
  onTestFinished(useHooks().addFilter('auth.access:filter:decision', decision => decision))

  const { decision, roleAllows, policies } = inspectAccess(scoped({ on: [] }), 'workspace.write')
  expect([decision.allowed, decision.deniedBy, roleAllows]).toEqual([false, 'role', false])
  expect(policies.map(({ verdict }) => verdict)).toEqual(['denies', 'allows', 'does-not-apply', 'does-not-apply', 'denies', 'allows'])
  expect([policies[0], policies[2].id]).toEqual([{ id: 'strict', verdict: 'denies', message: 'No.' }, 'elsewhere'])
})

it('explains each kind of denial by its cause', () => {
  register({ id: 'silent', check: ({ deny }) => deny() })
  const explain = (...question) => explainDenial(can(...question))
  expect(explain(null, 'workspace.read')).toContain('Sign in')
  expect(explain(viewer, 'workspace.raed')).toContain('not a known permission')
  expect(explain(viewer, 'workspace.read', { kind: 'workspace', id: 'other' })).toContain('another workspace')
  expect(explain(buildApiKeySession(['workspace.write']), 'workspace.read')).toContain('scopes')
  expect(explain(viewer, 'workspace.read')).toContain('"silent"')
  expect(explain(viewer, 'workspace.write')).toContain('(viewer)')
  expect(explainDenial({ ...can(viewer, 'workspace.read'), message: 'No.' })).toBe('No.')
})

it('says that an optional policy could not be asked about a session that was built by hand', () => {
  register({ id: 'chosen', optional, check: ({ allow }) => allow() })
  expect(can(viewer, 'workspace.read')).toSatisfy(wasUnchecked)
})

it('loads only for a policy that is on, and gives it two seconds by default', async () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const load = vi.fn(() => new Promise(resolve => setTimeout(resolve, 1999)))
  register({ id: 'slow', optional, load, check: ({ allow }) => allow() })
  const sessions = [scoped({}), scoped({ slow: [] })]
  await vi.advanceTimersByTimeAsync(1999)
  expect(load.mock.calls).toMatchObject([[{ session: viewer, signal: { aborted: false } }]])
  expect([can(await sessions[1], 'workspace.read').allowed, vi.getTimerCount()]).toEqual([true, 0])
})

it('takes for a policy only what definePolicy has checked', () => {
  const policy = { id: 'plan-2b-x', check: refuse }
  expect([definePolicy(policy), policy, null, 'plan'].map(isPolicy)).toEqual([true, false, false, false])
  expect(() => definePolicy({ id: 'plan' })).toThrow('no check function')
  for (const id of ['plan!', 'a'.repeat(65)]) expect(() => definePolicy({ ...policy, id })).toThrow('cannot be a policy\'s id')
})

it('splits a typed list into entries, none of them empty', () => {
  expect(splitEntries(' a.test, b.test;\n\nc.test ,')).toEqual(['a.test', 'b.test', 'c.test'])
})
