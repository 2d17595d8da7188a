import { beforeAll, describe, expect, it } from 'vitest'
import { createDetachedEvent } from '../../server/auth/connections/identity'
import { moveClock, startLocalInProcess } from '../support/local-in-process'

const site = await startLocalInProcess()

describe.each(['file', 'postgres'])('the last use of a session, with accounts in %s', (place) => {
  let provider
  beforeAll(async () => void (provider = await site.open(place)))

  it.each([
    ['requests', event => provider.getSession(event)],
    ['an open connection', (event, session) => provider.confirmSession(event, session)],
  ])('is never 10 minutes behind %s, is written once in 5 minutes at most, and then stands still', async (_kind, use) => {
    const ada = await site.signUp()
    const phone = site.newVisitor()
    await phone.signIn(ada)
    const event = createDetachedEvent('/', { cookie: [...phone.jar].map(pair => pair.join('=')).join('; ') }, undefined)
    const session = await provider.getSession(event)
    const readLastUseMs = async () => Date.parse((await ada.get('list-sessions')).body.items[1].lastUsedAt)

    const seen = new Set()
    for (let minute = 0; minute < 30; minute++) {
      moveClock(1)
      await use(event, session)
      const lastUseMs = await readLastUseMs()
      expect(Date.now() - lastUseMs).toBeLessThan(10 * 60_000)
      seen.add(lastUseMs)
    }
    expect(seen.size).toBeLessThanOrEqual(7)

    moveClock(60)
    expect(Date.now() - await readLastUseMs()).toBeGreaterThanOrEqual(60 * 60_000)
  })
})
