import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import type { TestContext } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import type { AccountKey } from '../../shared/people'
import { invite, newAccount, outcomeOf, signUp } from './context'
import type { GetStore } from './context'

/** Skipped for a store without `setAccountBlocked`. */
export function testBlocks(store: GetStore): void {
  function blockerOf({ skip }: TestContext, account: AccountKey): (isBlocked: boolean, updatedAtMs: number) => Promise<unknown> {
    if (!store().setAccountBlocked) skip()
    return (isBlocked, updatedAtMs) => store().setAccountBlocked!({ ...account, isBlocked, updatedAtMs })
  }

  const statusOf = async (account: AccountKey): Promise<string> => (await store().provision(account)).status

  it('stops a blocked user\'s session, writes, keys and invitations, and gives all of them back', async (context) => {
    const [ada, bob] = [await signUp(store()), await signUp(store())]
    const setBlocked = blockerOf(context, ada.account)
    const { actor, workspaceId } = ada
    const keyHash = randomUUID()
    await store().createApiKey({ actor, workspaceId, name: 'Job', scopes: ['workspace.read'], keyHash, hint: 'hint', lifeMs: null })
    const { tokenHash } = await invite(store(), ada, workspaceId)
    const tryAll = async (): Promise<unknown[]> => [
      await statusOf(ada.account),
      await outcomeOf(store().renameWorkspace({ actor, workspaceId, name: 'Renamed' })),
      (await store().resolveApiKey(keyHash))?.status,
      await outcomeOf(store().acceptInvitation({ account: bob.account, tokenHash })),
    ]

    await setBlocked(true, 1000)
    expect(await tryAll()).toEqual(['deactivated', 'ERR_UNAUTHENTICATED', undefined, 'ERR_INVALID_CODE'])
    await setBlocked(false, 2000)
    expect(await tryAll()).toEqual(['resolved', 'ok', 'resolved', 'ok'])
  })

  it.for([
    ['a late block', [[false, 2000], [true, 1000]], 'resolved'],
    ['a late lifting', [[true, 2000], [false, 1000]], 'deactivated'],
    ['a repeated block', [[true, 1000], [false, 2000], [true, 1000]], 'resolved'],
    ['a block and a lifting at one time', [[true, 1000], [false, 1000]], 'deactivated'],
    ['a lifting and a block at one time', [[false, 1000], [true, 1000]], 'deactivated'],
  ] as const)('goes by the provider\'s times, before a first sign-in too: %s', async ([, updates, status], context) => {
    for (const account of [(await signUp(store())).account, newAccount()]) {
      for (const [isBlocked, updatedAtMs] of updates) await blockerOf(context, account)(isBlocked, updatedAtMs)
      expect(await statusOf(account)).toBe(status)
    }
  })

  it('stops the user\'s other identities too, also once the blocked one is deleted, until the operator restores them', async (context) => {
    const { account, userId } = await signUp(store())
    const other = newAccount()
    await store().linkAccount({ actor: OPERATOR, userId, account: other })
    await blockerOf(context, account)(true, 1000)
    await store().deactivateAccount(account)
    expect(await statusOf(other)).toBe('deactivated')

    expect((await store().restoreUser({ actor: OPERATOR, userId })).status).toBe('active')
    expect([await statusOf(account), await statusOf(other)]).toEqual(['deactivated', 'resolved'])
  })

  it('lifts neither a suspension nor a deletion, and an administrator cannot lift it', async (context) => {
    const [ada, bob, manager] = [await signUp(store()), await signUp(store()), await signUp(store())]
    await store().grant({ actor: OPERATOR, userId: manager.userId, capability: 'deployment.users.manage' })
    for (const { account } of [ada, bob]) await blockerOf(context, account)(true, 1000)
    expect((await store().restoreUser({ actor: manager.actor, userId: ada.userId })).status).toBe('deactivated')

    await store().suspendUser({ actor: OPERATOR, userId: ada.userId })
    await store().deactivateAccount(bob.account)
    for (const { account } of [ada, bob]) await blockerOf(context, account)(false, 2000)
    expect([await statusOf(ada.account), await statusOf(bob.account)]).toEqual(['suspended', 'deactivated'])
  })

  it('logs each change once', async (context) => {
    const { account, userId } = await signUp(store())
    for (const [at, isBlocked] of [false, true, true, false].entries()) await blockerOf(context, account)(isBlocked, at)
    const { items } = await store().listAudit({ limit: 10 })
    expect(items.filter(({ target }) => target.id === userId).map(({ action }) => action)).toEqual(['account.unblocked', 'account.blocked'])
  })
}
