import { expect, it } from 'vitest'
import { BUILT_IN_ORDER, createRegistry, instantiateOnce } from '../../server/auth/settings/registry'

it('prefers the lowest order, then the latest, and forgets what is disposed of', () => {
  const registry = createRegistry([{ id: 'a', order: BUILT_IN_ORDER, create: 'built in' }])
  const disposeFirst = registry.register({ id: 'a', create: 'first' })
  const disposeSecond = registry.register({ id: 'a', create: 'second' })
  registry.register({ id: 'a', order: 2000, create: 'last resort' })
  expect(registry.find('a').create).toBe('second')
  disposeSecond()
  expect(registry.find('a').create).toBe('first')
  disposeFirst()
  expect(registry.find('a').create).toBe('built in')
  expect(registry.find('constructor')).toBeUndefined()
})

it('creates an instance once, but tries again after a failure', async () => {
  const item = {}
  await expect(instantiateOnce(item, () => JSON.parse('{'))).rejects.toThrow()
  expect(await Promise.all([instantiateOnce(item, () => 1), instantiateOnce(item, () => 2)])).toEqual([1, 1])
})
