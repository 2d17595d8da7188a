import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import type { AdminActor } from '../../shared/administration'
import { DAY_MS, newAccount, outcomeOf, readAll, resolved, signUp } from './context'
import type { GetStore, Person } from './context'

/** These need a store with no active administrator, and leave it so. */
export function testAdministration(store: GetStore): void {
  const admin = 'deployment.admin'
  const retire = (...people: Person[]): Promise<unknown> => Promise.all(people.map(({ account }) => store().deactivateAccount(account)))

  async function holderOf(capability: 'deployment.admin' | 'deployment.users.manage'): Promise<Person> {
    const person = await signUp(store())
    await store().grant({ actor: OPERATOR, userId: person.userId, capability })
    return person
  }

  it('makes exactly one first admin from a live setup code, and then closes the path', async () => {
    const rivals = await Promise.all([1, 2, 3, 4].map(() => signUp(store())))
    const redeem = ({ actor }: Person, codeHash: string): Promise<string> => outcomeOf(store().redeemSetupCode({ actor, codeHash }))
    await store().issueSetupCode({ codeHash: 'expired', lifeMs: -1 })
    expect(await redeem(rivals[0]!, 'expired')).toBe('ERR_INVALID_CODE')
    await store().issueSetupCode({ codeHash: 'replaced', lifeMs: DAY_MS })
    await store().issueSetupCode({ codeHash: 'live', lifeMs: DAY_MS })
    expect([await redeem(rivals[0]!, 'replaced'), await store().hasActiveAdmin()]).toEqual(['ERR_INVALID_CODE', false])

    expect((await Promise.all(rivals.map(rival => redeem(rival, 'live')))).filter(outcome => outcome === 'ok')).toHaveLength(1)
    expect(await outcomeOf(store().issueSetupCode({ codeHash: 'late', lifeMs: DAY_MS }))).toBe('ERR_CONFLICT')
    await retire(...rivals)
    expect(await redeem(await signUp(store()), 'live')).toBe('ERR_INVALID_CODE')
  })

  it('keeps the last active admin, from the operator and in a race too', async () => {
    const ada = await holderOf(admin)
    expect(await outcomeOf(store().revoke({ actor: OPERATOR, userId: ada.userId, capability: admin }))).toBe('ERR_LAST_ADMIN')
    expect(await outcomeOf(store().suspendUser({ actor: ada.actor, userId: ada.userId }))).toBe('ERR_LAST_ADMIN')

    const bob = await holderOf(admin)
    const outcomes = await Promise.all([
      store().revoke({ actor: ada.actor, userId: ada.userId, capability: admin }),
      store().suspendUser({ actor: OPERATOR, userId: bob.userId }),
    ].map(outcomeOf))
    expect(outcomes.sort()).toEqual(['ERR_LAST_ADMIN', 'ok'])
    await retire(ada, bob)
  })

  it('lets a capability do just its part', async () => {
    const [root, manager, user] = [await holderOf(admin), await holderOf('deployment.users.manage'), await signUp(store())]
    const { actor } = manager
    expect(resolved(await store().resolve(manager.account)).capabilities).toEqual(['deployment.users.manage'])
    expect(await outcomeOf(store().grant({ actor, userId: manager.userId, capability: admin }))).toBe('ERR_FORBIDDEN')
    expect(await outcomeOf(store().suspendUser({ actor, userId: root.userId }))).toBe('ERR_FORBIDDEN')
    expect(await outcomeOf(store().suspendUser({ actor: user.actor, userId: manager.userId }))).toBe('ERR_FORBIDDEN')
    expect(await outcomeOf(store().linkAccount({ actor: root.actor, userId: user.userId, account: newAccount() }))).toBe('ERR_FORBIDDEN')

    await store().suspendUser({ actor, userId: user.userId })
    const answers = [await store().resolve(user.account), await store().provision(user.account)]
    expect(answers).toEqual([{ status: 'suspended' }, { status: 'suspended' }])
    await store().restoreUser({ actor, userId: user.userId })
    expect(resolved(await store().resolve(user.account)).workspace.id).toBe(user.workspaceId)
    expect((await store().listAudit({ limit: 2 })).items).toMatchObject([
      { action: 'user.restored' },
      { action: 'user.suspended', target: { id: user.userId } },
    ])
    await retire(root)
  })

  it('logs a reset of factors only for an actor who could suspend the user', async ({ skip }) => {
    if (!store().recordFactorReset) skip()
    const [root, manager, user] = [await holderOf(admin), await holderOf('deployment.users.manage'), await signUp(store())]
    const reset = (actor: AdminActor, userId: string): Promise<string> => outcomeOf(store().recordFactorReset!({ actor, userId }))
    expect([await reset(manager.actor, user.userId), await reset(OPERATOR, root.userId)]).toEqual(['ok', 'ok'])
    expect([await reset(manager.actor, root.userId), await reset(user.actor, user.userId)]).toEqual(['ERR_FORBIDDEN', 'ERR_FORBIDDEN'])
    expect((await store().listAudit({ limit: 2 })).items).toMatchObject([
      { action: 'user.factors_reset', actor: { kind: 'operator' }, target: { id: root.userId } },
      { action: 'user.factors_reset', actor: { user: { userId: manager.userId } }, target: { id: user.userId } },
    ])
    await retire(root)
  })

  it('links a second identity to the same user and workspaces, and takes another user\'s only when told to', async () => {
    const [ada, bob] = [await signUp(store()), await signUp(store())]
    const second = newAccount()
    const link = { actor: OPERATOR, userId: ada.userId }
    await store().deactivateAccount(ada.account)
    const outcomes = [await store().linkAccount({ ...link, account: second }), await store().linkAccount({ ...link, account: second })]
    expect(outcomes).toEqual([{ outcome: 'linked' }, { outcome: 'unchanged' }])
    expect(resolved(await store().resolve(second))).toMatchObject({
      user: { id: ada.userId, emailVerified: false },
      workspace: { id: ada.workspaceId },
    })

    expect(await outcomeOf(store().linkAccount({ ...link, account: bob.account }))).toBe('ERR_CONFLICT')
    await store().linkAccount({ ...link, account: bob.account, move: true })
    const holder = await store().findUserByAccount(bob.account)
    const formerHolder = await store().getUser(bob.userId)
    expect([holder?.userId, formerHolder?.status]).toEqual([ada.userId, 'deactivated'])
  })

  it('finds each user once by the start of a name, address or domain, or by id', async () => {
    const mark = `z${randomUUID().slice(0, 8)}`
    const first = await signUp(store(), { displayName: `${mark}a ${mark}b`, email: `${mark}c@example.test` })
    const second = await signUp(store(), { displayName: `Éloïse-${mark}`, email: `e@${mark}.test` })
    async function find(search: string): Promise<string[]> {
      const found = await readAll(cursor => store().listUsers({ search, cursor, limit: 2 }))
      return found.map(({ userId }) => userId).sort()
    }

    expect(await find(mark.toUpperCase())).toEqual([first.userId, second.userId].sort())
    for (const search of [`eloise-${mark}`, `@${mark}.test`, ` ${second.userId} `]) expect(await find(search)).toEqual([second.userId])
    expect(await find(`${mark}%`)).toEqual([])
    await store().syncProfile({ ...first.account, displayName: 'Other', email: 'other@example.test' })
    expect(await find(mark)).toEqual([second.userId])
    expect((await store().listUsers({ limit: 1 })).items).toMatchObject([{ userId: second.userId }])
  })
}
