import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import type { TestContext } from 'vitest'
import type { AttemptLimit, CoordinationStore, RenewalKey } from '../../shared/coordination'
import { DAY_MS, newAccount, signUp } from './context'
import type { GetStore } from './context'

/** A window, lease or grace of this length is over when it begins, so no test has to wait. */
const OVER_MS = -DAY_MS

const newLimit = (max: number, windowMs = DAY_MS): AttemptLimit => ({ keyHash: randomUUID(), max, windowMs })
const newRenewal = (): RenewalKey => ({ sessionId: randomUUID(), generation: 0 })

/** Each test is skipped for a store without the method that it is about. */
export function testCoordination(store: GetStore): void {
  function storeWith({ skip }: TestContext, method: keyof CoordinationStore): Required<CoordinationStore> {
    if (!store()[method]) skip()
    return store() as Required<CoordinationStore>
  }

  const isAllowed = async (...limits: AttemptLimit[]): Promise<boolean> => (await store().spendAttempt!(limits)).waitMs === 0

  async function claim(key: RenewalKey, holder: string, leaseMs = DAY_MS): Promise<string> {
    const answer = await store().claimRenewal!({ ...key, holder, leaseMs })
    return answer.status === 'renewed' ? answer.sealedSession : answer.status
  }

  it('counts every one of many parallel attempts', async (context) => {
    const shared = storeWith(context, 'spendAttempt')
    const limit = newLimit(5)
    expect(await shared.findAttemptWait({ limits: [limit], nowMs: Date.now() })).toEqual({ waitMs: 0 })
    expect((await Promise.all(Array.from({ length: 12 }, () => isAllowed(limit)))).filter(Boolean)).toHaveLength(5)
    expect((await shared.findAttemptWait({ limits: [limit], nowMs: Date.now() })).waitMs).toBeGreaterThan(DAY_MS / 2)
    expect(await shared.findAttemptWait({ limits: [limit], nowMs: Date.now() + 2 * DAY_MS })).toEqual({ waitMs: 0 })
  })

  it('counts under all limits or none, and afresh once a window is over', async (context) => {
    storeWith(context, 'spendAttempt')
    const [narrow, wide, over] = [newLimit(1), newLimit(2), newLimit(1, OVER_MS)]
    expect([await isAllowed(wide, narrow), await isAllowed(wide, narrow)]).toEqual([true, false])
    expect([await isAllowed(wide), await isAllowed(wide)]).toEqual([true, false])
    const reopened = { ...over, windowMs: DAY_MS }
    expect([await isAllowed(over), await isAllowed(reopened), await isAllowed(reopened)]).toEqual([true, true, false])
  })

  it('takes attempts back, but never more than were made', async (context) => {
    const shared = storeWith(context, 'refundAttempts')
    const limit = newLimit(2)
    const tryThrice = async (): Promise<boolean[]> => [await isAllowed(limit), await isAllowed(limit), await isAllowed(limit)]
    await tryThrice()
    await shared.refundAttempts({ keyHashes: [randomUUID(), limit.keyHash], count: 1 })
    expect(await tryThrice()).toEqual([true, false, false])
    await shared.refundAttempts({ keyHashes: [limit.keyHash], count: 100 })
    expect(await tryThrice()).toEqual([true, true, false])
  })

  it('lets one of many claim a refresh, and hands the others its result', async (context) => {
    const shared = storeWith(context, 'claimRenewal')
    const key = newRenewal()
    const claims = await Promise.all(Array.from({ length: 8 }, () => claim(key, randomUUID())))
    expect(claims.sort()).toEqual([...Array.from({ length: 7 }, () => 'busy'), 'claimed'])
    expect(await shared.finishRenewal({ ...key, sealedSession: 'next', keptMs: DAY_MS })).toEqual({ isSignedOut: false })
    expect([await claim(key, 'late'), await claim({ ...key, generation: 1 }, 'late')]).toEqual(['next', 'claimed'])
  })

  it('passes a claim on when it lapses or its holder gives it up', async (context) => {
    const shared = storeWith(context, 'claimRenewal')
    const key = newRenewal()
    const outcomes = [await claim(key, 'dead', OVER_MS), await claim(key, 'heir'), await claim(key, 'heir')]
    expect(outcomes).toEqual(['claimed', 'claimed', 'claimed'])
    await shared.releaseRenewal({ ...key, holder: 'dead' })
    expect(await claim(key, 'third')).toBe('busy')
    await shared.releaseRenewal({ ...key, holder: 'heir' })
    expect(await claim(key, 'third')).toBe('claimed')
  })

  it('keeps a refusal, lets none replace a session, and hands out no session after its grace', async (context) => {
    const shared = storeWith(context, 'claimRenewal')
    const [key, old] = [newRenewal(), newRenewal()]
    const verdicts = []
    for (const sealedSession of [null, 'next', null]) {
      await shared.finishRenewal({ ...key, sealedSession, keptMs: DAY_MS })
      verdicts.push(await claim(key, 'other'))
    }
    expect(verdicts).toEqual(['ended', 'next', 'next'])
    await shared.finishRenewal({ ...old, sealedSession: 'next', keptMs: OVER_MS })
    expect(await claim(old, 'other')).toBe('claimed')
  })

  it('refuses a signed-out session, and no other of its user', async (context) => {
    const shared = storeWith(context, 'recordSignOut')
    const { account } = await signUp(store())
    const signOut = { sessionId: randomUUID(), endsAtMs: Date.now() + DAY_MS }
    await Promise.all([shared.recordSignOut(signOut), shared.recordSignOut(signOut)])
    expect(await store().resolve({ ...account, signOutId: signOut.sessionId })).toEqual({ status: 'deactivated' })
    expect(await store().provision({ ...newAccount(), signOutId: signOut.sessionId })).toEqual({ status: 'deactivated' })
    expect(await store().resolve({ ...account, signOutId: randomUUID() })).toMatchObject({ status: 'resolved' })
  })

  it('ends a signed-out session\'s refreshes, and gives the newest so that it can be revoked', async (context) => {
    const shared = storeWith(context, 'recordSignOut')
    const key = newRenewal()
    for (const generation of [0, 1]) {
      await shared.finishRenewal({ ...key, generation, sealedSession: `after ${generation}`, keptMs: DAY_MS })
    }
    await claim({ ...key, generation: 2 }, 'holder')
    expect(await shared.recordSignOut({ sessionId: key.sessionId, endsAtMs: Date.now() + DAY_MS })).toEqual({ sealedSession: 'after 1' })
    expect(await shared.finishRenewal({ ...key, generation: 2, sealedSession: 'late', keptMs: DAY_MS })).toEqual({ isSignedOut: true })
    expect(await claim(key, 'other')).toBe('ended')
  })

  it('prunes what has expired, and nothing else', async (context) => {
    const shared = storeWith(context, 'pruneExpired')
    const { account } = await signUp(store())
    const [live, over] = [newLimit(1), newLimit(1, OVER_MS)]
    const [kept, lapsed, signedOut, ended] = [newRenewal(), newRenewal(), randomUUID(), randomUUID()]
    await isAllowed(live, over)
    await shared.finishRenewal({ ...kept, sealedSession: 'next', keptMs: DAY_MS })
    await shared.finishRenewal({ ...lapsed, sealedSession: 'next', keptMs: OVER_MS })
    await shared.recordSignOut({ sessionId: signedOut, endsAtMs: Date.now() + DAY_MS })
    await shared.recordSignOut({ sessionId: ended, endsAtMs: Date.now() + OVER_MS })
    while (!(await shared.pruneExpired()).isDone);

    expect(await shared.findAttemptWait({ limits: [over], nowMs: 0 })).toEqual({ waitMs: 0 })
    expect(await shared.recordSignOut({ sessionId: lapsed.sessionId, endsAtMs: 0 })).toEqual({ sealedSession: null })
    expect(await store().resolve({ ...account, signOutId: ended })).toMatchObject({ status: 'resolved' })
    expect([await isAllowed(live), await claim(kept, 'other')]).toEqual([false, 'next'])
    expect(await store().resolve({ ...account, signOutId: signedOut })).toEqual({ status: 'deactivated' })
  })
}
