import fc from 'fast-check'
import { afterEach, expect, it, vi } from 'vitest'
import { noteChanges, noteUnknownChanges } from '../../server/auth/cache/change-clock'
import { createCredentialCache } from '../../server/auth/cache/credential-cache'
import { createMembershipCache } from '../../server/auth/cache/membership-cache'
import { oncePerTurn } from '../../server/auth/cache/once-per-turn'
import { isCacheWanted } from '../../server/auth/cache/store-feed'

afterEach(() => vi.useRealTimers())

function counted(value) {
  return vi.fn(async () => value)
}

it('never answers with less than was known when the request began, however loads and changes interleave', async () => {
  const step = fc.record({ action: fc.constantFrom('ask', 'ask', 'change', 'finish', 'finish', 'lose the feed', 'regain the feed'), user: fc.constantFrom('a', 'b'), pick: fc.nat() })
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 60 }), async (steps) => {
    const versions = { a: 0, b: 0 }
    const [unfinished, answers] = [[], []]
    let isCurrent = true
    const cache = createMembershipCache('test', { isCurrent: () => isCurrent }, ({ user }) => [user])

    for (const { action, user, pick } of steps) {
      const version = versions[user]
      if (action === 'ask') answers.push([version, cache(user, () => new Promise(resolve => unfinished.push(resolve.bind(null, { user, version: versions[user] }))))])
      if (action === 'change' && ++versions[user] && isCurrent) noteChanges([user])
      if (action === 'finish') unfinished.splice(pick % unfinished.length, 1)[0]?.()
      if (action === 'regain the feed' && !isCurrent) noteUnknownChanges()
      if (action.endsWith('feed')) isCurrent = action === 'regain the feed'
      for (let turn = 0; turn < 5; turn++) await null
    }
    unfinished.forEach(finish => finish())
    for (const [known, answer] of answers) expect((await answer).version).toBeGreaterThanOrEqual(known)
  }), { seed: 7, numRuns: 500 })
})

it('shares a load, keeps others\' entries through a change, and keeps no refusal', async () => {
  const cache = createMembershipCache('test', { isCurrent: () => true }, value => value && [value])
  const loads = { a: counted('a'), b: counted('b'), refused: counted(null) }
  const askAll = () => Promise.all([...Object.keys(loads), 'a'].map(key => cache(key, loads[key])))
  await askAll()
  noteChanges(['b'])
  await askAll()
  expect(Object.values(loads).map(load => load.mock.calls.length)).toEqual([1, 2, 2])
})

it('trusts an entry for 30 seconds from the start of its load, and holds a bounded number', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const cache = createMembershipCache('test', { isCurrent: () => true }, () => ['a'])
  const slow = vi.fn(async () => vi.setSystemTime(Date.now() + 29_000))
  await cache('a', slow)
  await cache('a', slow)
  vi.setSystemTime(Date.now() + 1000)
  const load = counted('a')
  await cache('a', load)
  for (let key = 0; key < 10_000; key++) await cache(String(key), async () => key)
  await cache('a', load)
  expect([slow.mock.calls.length, load.mock.calls.length]).toEqual([1, 2])
})

it.each([[10_000, 10_000], [3_600_000, 300_000]])('keeps a credential that lives %i ms for %i', async (lifeMs, keptMs) => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const cache = createCredentialCache(end => end)
  const verify = counted(new Date(Date.now() + lifeMs))
  await Promise.all([cache.get('token', verify), cache.get('token', verify)])
  vi.setSystemTime(Date.now() + keptMs - 1)
  await cache.get('token', verify)
  expect(verify).toHaveBeenCalledTimes(1)
  vi.setSystemTime(Date.now() + 1)
  await cache.get('token', verify)
  expect(verify).toHaveBeenCalledTimes(2)
})

it('shares a read among the callers of one turn, and never serves one that was made before a caller asked', async () => {
  let committed = 0
  const read = vi.fn(() => committed)
  const shared = oncePerTurn(read)
  const early = shared()
  committed++
  expect(await Promise.all([early, shared()])).toEqual([1, 1])
  committed++
  expect([await shared(), read.mock.calls.length]).toEqual([2, 2])
})

it('is off where a socket cannot be held, unless a setting says otherwise', () => {
  expect(['node-server', 'vercel', 'aws-lambda', 'netlify', undefined].map(preset => isCacheWanted(undefined, preset))).toEqual([true, false, false, false, false])
  expect([isCacheWanted(false, 'node-server'), isCacheWanted(true, 'heroku')]).toEqual([false, true])
})
