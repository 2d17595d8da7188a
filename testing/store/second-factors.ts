import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import { addMember, DAY_MS, readAll, resolved, signUp } from './context'
import type { GetStore, Person } from './context'

/** Skipped for a store without `recordSecondFactor`. */
export function testSecondFactors(store: GetStore): void {
  /** Gives what the store knows afterwards. */
  async function see({ userId, workspaceId }: Person, hasSecondFactor: boolean, authenticatedAtMs?: number): Promise<number | undefined> {
    await store().recordSecondFactor!({ userId, hasSecondFactor, authenticatedAtMs })
    return resolved(await store().resolveMember({ userId, workspaceId })).secondFactorSinceMs
  }

  async function makeKey({ actor }: Person, workspaceId: string, terms: { hasSecondFactor?: boolean, lifeMs?: number }): Promise<string> {
    const keyHash = randomUUID()
    await store().createApiKey({
      actor,
      workspaceId,
      name: 'Job',
      scopes: ['workspace.read'],
      keyHash,
      hint: 'hint',
      lifeMs: null,
      ...terms,
    })
    return keyHash
  }

  it('remembers a second factor until a later sign-in has none', async ({ skip }) => {
    if (!store().recordSecondFactor) skip()
    const ada = await signUp(store())
    expect(await see(ada, false)).toBeUndefined()
    const sinceMs = (await see(ada, true))!
    expect(sinceMs).toBeGreaterThan(0)

    const others = [await see(ada, false, sinceMs), await see(ada, false), await see(ada, false, sinceMs + DAY_MS), await see(ada, true)]
    expect(others).toEqual([sinceMs, sinceMs, sinceMs, sinceMs])

    // Until the store's own clock has passed that sign-in.
    await expect.poll(() => see(ada, false, sinceMs + 1)).toBeUndefined()
    const againMs = await see(ada, true, sinceMs - DAY_MS)
    expect(againMs).toBeGreaterThan(sinceMs)
    expect(await see(ada, false, sinceMs + 1)).toBe(againMs)
  })

  it('keeps with a key how its own sign-in was proved, whatever its creator does later', async ({ skip }) => {
    if (!store().recordSecondFactor) skip()
    const ada = await signUp(store())
    const hashes = [await makeKey(ada, ada.workspaceId, {}), await makeKey(ada, ada.workspaceId, { hasSecondFactor: true })]
    await see(ada, true)
    expect(await Promise.all(hashes.map(keyHash => store().resolveApiKey(keyHash))))
      .toMatchObject([{ key: { hasSecondFactor: false } }, { key: { hasSecondFactor: true } }])
  })

  it('lists the active members who lack a second factor, or whose live keys do', async ({ skip }) => {
    if (!store().listWithoutSecondFactor) skip()
    const ada = await signUp(store())
    const { workspaceId } = ada
    const add = (): Promise<Person> => addMember(store(), ada, 'viewer')
    const [bob, eve, kim] = [await add(), await add(), await add()]
    for (const person of [ada, eve]) await see(person, true)
    for (const terms of [{}, { lifeMs: DAY_MS }, { hasSecondFactor: true }]) await makeKey(eve, workspaceId, terms)
    await makeKey(eve, eve.workspaceId, {})
    await store().suspendUser({ actor: OPERATOR, userId: kim.userId })

    const nowMs = Date.now() + 2 * DAY_MS
    expect(await readAll(cursor => store().listWithoutSecondFactor!({ workspaceId, nowMs, cursor, limit: 1 }))).toMatchObject([
      { userId: bob.userId, email: bob.email, hasSecondFactor: false, keyCount: 0 },
      { userId: eve.userId, hasSecondFactor: true, keyCount: 1 },
    ])
  })
}
