import { afterEach, expect, it, onTestFinished, vi } from 'vitest'
import { can } from '../../shared/access/can'
import { definePolicy } from '../../shared/policies'
import { dropPolicyFacts, registerPolicy } from '../../shared/policies/installed'
import { scopeToRequest } from '../../shared/policies/scoped-session'
import { addErrorReporter } from '../../shared/report'
import { buildSession } from '../../testing'

afterEach(() => vi.useRealTimers())

function install(cache, load) {
  const spy = vi.fn(load)
  const check = ({ facts, allow, deny }) => facts ? allow() : deny()
  onTestFinished(registerPolicy(definePolicy({ id: 'plan', cache: { maxAgeMs: 600_000, ...cache }, load: spy, check })))
  const reports = []
  onTestFinished(addErrorReporter(report => reports.push(report)))
  return { load: spy, reports }
}

function open(userId, workspaceId) {
  const base = buildSession()
  const session = { ...base, user: { ...base.user, id: userId }, workspace: { id: workspaceId, name: 'W' } }
  return scopeToRequest({ session, policies: {} }, { timeMs: Date.now(), credential: 'session', clientAddress: '::1' })
}

const isAllowed = async (userId = 'u', workspaceId = 'w') => can(await open(userId, workspaceId), 'workspace.read').allowed

it.each([['workspace', 2], ['user', 3], ['member', 6]])('loads once for each %s', async (by, loads) => {
  const { load } = install({ by }, () => true)
  for (const _round of [1, 2]) {
    for (const userId of ['a', 'b', 'c']) expect([await isAllowed(userId, 'x'), await isAllowed(userId, 'y')]).toEqual([true, true])
  }
  expect(load).toHaveBeenCalledTimes(loads)
})

it('gives each workspace its own facts, with no waiting once they are kept', async () => {
  install({ by: 'workspace' }, ({ session }) => session.workspace.id === 'paid')
  expect([await isAllowed('u', 'paid'), await isAllowed('u', 'free')]).toEqual([true, false])
  expect(can(open('other', 'paid'), 'workspace.read').allowed).toBe(true)
})

it.each([
  ['workspace', ({ session }) => session.user.id, 'session.user'],
  ['user', ({ session }) => session.workspace.id, 'session.workspace'],
  ['member', ({ session }) => session.role, 'session.role'],
  ['member', ({ session }) => ({ ...session }), 'session.authenticated'],
  ['member', ({ request }) => request.clientAddress, 'request.clientAddress'],
])('denies, and says why, if a load cached by %s reads what its key does not cover (%#)', async (by, load, field) => {
  const { reports } = install({ by }, load)
  expect(await isAllowed()).toBe(false)
  expect(JSON.stringify(reports)).toContain(`cannot read ${field}`)
})

it.each(['Date', 'performance'])('ends an entry at its age by %s alone, counted from the start of its load', async (clock) => {
  vi.useFakeTimers({ toFake: [clock] })
  let isPaid = true
  install({ by: 'workspace', maxAgeMs: 60_000 }, () => vi.advanceTimersByTime(10_000) && isPaid)
  expect(await isAllowed()).toBe(true)
  isPaid = false
  vi.advanceTimersByTime(49_999)
  expect(await isAllowed()).toBe(true)
  vi.advanceTimersByTime(1)
  expect(await isAllowed()).toBe(false)
})

it('shares a load in flight, and keeps no failure', async () => {
  const first = Promise.withResolvers()
  const { load } = install({ by: 'workspace' }, () => true)
  load.mockReturnValueOnce(first.promise)
  const waiting = Promise.all([isAllowed('a'), isAllowed('b')])
  first.reject(new Error('down'))
  expect(await waiting).toEqual([false, false])
  expect(load).toHaveBeenCalledTimes(1)
  expect(await isAllowed('a')).toBe(true)
})

it('neither keeps nor shares a load that began before a drop', async () => {
  const stale = Promise.withResolvers()
  const { load } = install({ by: 'workspace' }, () => false)
  load.mockReturnValueOnce(stale.promise)
  const early = isAllowed()
  dropPolicyFacts('plan', { workspaceId: 'w' })
  const late = isAllowed()
  stale.resolve(true)
  expect([await early, await late, await isAllowed()]).toEqual([true, false, false])
})

it.each([
  ['member', { workspaceId: 'x' }, [false, true, false, true]],
  ['member', { userId: 'a' }, [false, false, true, true]],
  ['member', { userId: 'a', workspaceId: 'y' }, [true, false, true, true]],
  ['member', undefined, [false, false, false, false]],
  ['workspace', { userId: 'a' }, [false, false, false, false]],
  ['user', { userId: 'b' }, [true, true, false, false]],
])('cached by %s, drops all that %j may concern', async (by, owner, expected) => {
  let isPaid = true
  install({ by }, () => isPaid)
  const askAll = () => Promise.all([isAllowed('a', 'x'), isAllowed('a', 'y'), isAllowed('b', 'x'), isAllowed('b', 'y')])
  await askAll()
  isPaid = false
  dropPolicyFacts('plan', owner)
  expect(await askAll()).toEqual(expected)
})

it('holds at most maxEntries, and drops the oldest first', async () => {
  const { load } = install({ by: 'workspace', maxEntries: 2 }, () => true)
  for (const workspaceId of ['x', 'y', 'z', 'y', 'z', 'x']) await isAllowed('u', workspaceId)
  expect(load.mock.calls.map(([{ session }]) => session.workspace.id)).toEqual(['x', 'y', 'z', 'x'])
})

it.each([
  [{ cache: { by: 'team', maxAgeMs: 1 } }, '"by"'],
  [{ cache: null }, '"by"'],
  [{ cache: { by: 'user' } }, '"maxAgeMs"'],
  [{ cache: { by: 'user', maxAgeMs: Infinity } }, '"maxAgeMs"'],
  [{ cache: { by: 'user', maxAgeMs: 1, maxEntries: 0 } }, '"maxEntries"'],
  [{ cache: { by: 'user', maxAgeMs: 1 }, load: undefined }, 'no load'],
])('refuses a cache that is wrongly declared (%#)', (given, fault) => {
  expect(() => definePolicy({ id: 'plan', load: () => true, check: ({ allow }) => allow(), ...given })).toThrow(fault)
})

it('refuses to drop the facts of a policy that keeps none', () => {
  expect(() => dropPolicyFacts('plna')).toThrow('No policy with the id "plna" has a cache.')
})
