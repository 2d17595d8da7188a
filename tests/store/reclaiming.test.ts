import { describe, expect, it } from 'vitest'
import { addMember, invite, newAccount, resolved, signUp } from '../../testing/store/context'
import { IS_REAL_CONVEX } from './open'
import { openOwnStore } from './own-store'

describe.skipIf(IS_REAL_CONVEX)('an account that a reset sets aside', () => {
  it('is neither an unknown one nor one that its provider has deleted', async () => {
    const { store, ada } = await openOwnStore()
    await store.deactivateAccount(ada.account)
    for (const account of [ada.account, newAccount()]) {
      const successor = newAccount()
      await store.setAccountAside({ account, successor, email: ada.email })
      expect([await store.findUserByAccount(successor), await store.findEarlierAccount(successor)]).toEqual([null, null])
    }
  })

  it('is described by its own keys and invitations, and its first 20 workspaces', async () => {
    const { store, ada, keyOf, setAside } = await openOwnStore()
    const bob = await addMember(store, ada, 'owner')
    await keyOf(bob, ada.workspaceId)
    await invite(store, bob, ada.workspaceId)
    for (let count = 0; count < 20; count++) await store.createWorkspace({ actor: ada.actor, name: 'Project' })
    const { workspaces, hasMoreWorkspaces } = await store.findEarlierAccount((await setAside(ada)).account)
    expect([workspaces.length, hasMoreWorkspaces]).toEqual([20, true])
    expect(workspaces[0]).toMatchObject({ otherMembers: 1, apiKeys: 0, invitations: 0 })
    expect((await store.findEarlierAccount((await setAside(bob)).account)).hasMoreWorkspaces).toBe(false)
  })

  it('holds a grant once when both had it, so that one revocation ends it', async () => {
    const { ada, byOperator, setAside, reclaim } = await openOwnStore()
    const holder = await setAside(ada)
    const terms = { capability: 'deployment.audit.read' }
    for (const person of [ada, holder]) await byOperator('grant', person, terms)
    await reclaim(holder)
    expect((await byOperator('revoke', ada, terms)).capabilities).toEqual([])
  })

  it('keeps its workspace and grants if the operator has linked the two meanwhile', async () => {
    const { store, ada, byOperator, setAside, reclaim } = await openOwnStore()
    await byOperator('grant', ada, { capability: 'deployment.audit.read' })
    const holder = await setAside(ada)
    await byOperator('linkAccount', ada, { account: holder.account, move: true })
    await byOperator('restoreUser', ada)
    expect(await reclaim(holder)).toBe('ok')
    expect(resolved(await store.resolve(holder.account))).toMatchObject({
      workspace: { id: ada.workspaceId },
      capabilities: ['deployment.audit.read'],
    })
  })

  it('becomes the named owner of the holder\'s workspaces only, and takes over nobody else\'s departure', async () => {
    const { store, ada, accept, join, remove, setAside, reclaim, overviewOf } = await openOwnStore()
    const [bob, holder] = [await signUp(store), await setAside(ada)]
    const spare = await invite(store, bob, bob.workspaceId)
    const removed = await addMember(store, bob, 'viewer')
    await remove(removed, bob)
    await join(holder, bob)
    await reclaim(holder)
    expect([(await overviewOf(holder)).owner.userId, (await overviewOf(bob)).owner.userId]).toEqual([ada.userId, bob.userId])
    expect(await accept(removed, spare)).toBe('ERR_INVALID_CODE')
    expect((await store.listAudit({ workspaceId: bob.workspaceId })).items[0]).toMatchObject({
      actor: { user: { userId: ada.userId } },
      before: { userId: holder.userId, role: 'viewer' },
      after: { role: 'viewer' },
    })
  })

  it('gains no more identities than a ban reaches', async () => {
    const { store, ada, byOperator, setAside, reclaim } = await openOwnStore()
    const holder = await setAside(ada)
    const spare = newAccount()
    await byOperator('linkAccount', holder, { account: spare })
    for (let count = 1; count < 19; count++) await byOperator('linkAccount', ada, { account: newAccount() })
    expect(await reclaim(holder)).toBe('ERR_LIMIT')
    await byOperator('linkAccount', await signUp(store), { account: spare, move: true })
    expect(await reclaim(holder)).toBe('ok')
  })

  it('gains no more keys in a workspace than a removal revokes', async () => {
    const { store, ada, join, keyOf, setAside, reclaim } = await openOwnStore()
    const bob = await signUp(store)
    await join(ada, bob)
    await keyOf(bob, bob.workspaceId)
    for (let count = 0; count < 100; count++) await keyOf(ada, bob.workspaceId)
    await expect(keyOf(ada, bob.workspaceId)).rejects.toMatchObject({ code: 'ERR_LIMIT' })

    const holder = await setAside(ada)
    await join(holder, bob)
    const { id: keyId } = await keyOf(holder, bob.workspaceId)
    expect(await reclaim(holder)).toBe('ERR_LIMIT')
    await store.revokeApiKey({ actor: holder.actor, workspaceId: bob.workspaceId, keyId, ofAnyMember: false })
    expect(await reclaim(holder)).toBe('ok')
  })
})
