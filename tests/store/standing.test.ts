import { describe, expect, it, vi } from 'vitest'
import { listWorkspacePermissions } from '../../shared/access/roles'
import { addMember, DAY_MS, invite, newAccount, outcomeOf, signUp } from '../../testing/store/context'
import { IS_REAL_CONVEX } from './open'
import { openOwnStore } from './own-store'

// What the store says of a user's standing, on which guards, administrators and the command line then act.

describe.skipIf(IS_REAL_CONVEX)('the directory', () => {
  it('says of each identity whether it is live, and whether its address is verified', async () => {
    const { store, ada, byOperator } = await openOwnStore()
    const second = newAccount()
    await byOperator('linkAccount', ada, { account: second })
    await store.deactivateAccount(second)
    expect(await store.getUser(ada.userId)).toMatchObject({
      emailVerified: true,
      accounts: [{ ...ada.account, emailVerified: true, isActive: true }, { ...second, emailVerified: false, isActive: false }],
    })
  })

  it('lists the workspaces that are not deleted, and whether an owner of each can sign in', async () => {
    const { store, ada, byOperator } = await openOwnStore()
    const [bob, eve] = [await signUp(store), await signUp(store)]
    await byOperator('suspendUser', bob)
    await store.deleteWorkspace({ actor: eve.actor, workspaceId: eve.workspaceId })
    expect((await store.listWorkspaces({})).items).toMatchObject([
      { id: bob.workspaceId, hasActiveOwner: false },
      { id: ada.workspaceId, hasActiveOwner: true },
    ])
  })

  it('lists every workspace that depends on a user', async () => {
    const { store, ada, join } = await openOwnStore()
    const bob = await addMember(store, ada, 'viewer')
    await join(bob, { ...ada, workspaceId: (await store.createWorkspace({ actor: ada.actor, name: 'Other' })).id })
    expect(await store.listWorkspacesDependingOn(ada.userId)).toHaveLength(2)
  })

  it('answers for what does not exist with a refusal or with nothing', async () => {
    const { store, ada: { actor, workspaceId }, byOperator } = await openOwnStore()
    expect([
      await store.getUser('none'),
      await store.findInvitationSender('none'),
      await store.findInvitation({ workspaceId, invitationId: 'none' }),
      await store.findEarlierAccount(newAccount()),
      await store.deactivateAccount(newAccount()),
      await store.releaseRenewal({ sessionId: 'none', generation: 0, holder: 'a' }),
    ]).toEqual(Array(6).fill(null))
    expect([
      await outcomeOf(byOperator('suspendUser', { userId: 'none' })),
      await outcomeOf(store.revokeInvitation({ actor, workspaceId, invitationId: 'none' })),
      await outcomeOf(store.revokeApiKey({ actor, workspaceId, keyId: 'none', ofAnyMember: true })),
    ]).toEqual(Array(3).fill('ERR_NOT_FOUND'))
    expect(await outcomeOf(store.acceptInvitation({ account: newAccount(), tokenHash: 'none' }))).toBe('ERR_UNAUTHENTICATED')
  })
})

describe.skipIf(IS_REAL_CONVEX)('a user', () => {
  it('loses a grant that they lack without complaint, but not a misspelt one', async () => {
    const { ada, byOperator } = await openOwnStore()
    const revoke = capability => outcomeOf(byOperator('revoke', ada, { capability }))
    expect([await revoke('deployment.admin'), await revoke('deployment.amdin')]).toEqual(['ok', 'ERR_INVALID_INPUT'])
  })

  it('gets no invitation back by being voided twice', async () => {
    const { store, ada, accept, byOperator } = await openOwnStore()
    const sent = await invite(store, ada, ada.workspaceId)
    await byOperator('suspendUser', ada)
    await store.deactivateAccount(ada.account)
    await byOperator('linkAccount', ada, { account: newAccount() })
    await byOperator('restoreUser', ada)
    expect(await accept(await signUp(store), sent)).toBe('ERR_INVALID_CODE')
  })

  it('is not blocked at a time that no later word could follow', async () => {
    const { store, ada } = await openOwnStore()
    expect(await outcomeOf(store.setAccountBlocked({ ...ada.account, isBlocked: true, updatedAtMs: 1e300 }))).toBe('ERR_INVALID_INPUT')
  })

  it('who has no workspace left is sent to get one, and is not refused', async () => {
    const { store, ada } = await openOwnStore()
    await store.deleteWorkspace({ actor: ada.actor, workspaceId: ada.workspaceId })
    expect(await store.resolve(ada.account)).toBeNull()
  })

  it('is judged by their newest live identity once the one that their profile mirrors is gone', async () => {
    const { store, ada, byOperator } = await openOwnStore()
    for (const name of ['first', 'second', 'third']) {
      const account = newAccount()
      await byOperator('linkAccount', ada, { account })
      await store.syncProfile({ ...account, email: `${name}@example.test` })
    }
    await store.syncProfile({ ...ada.account, email: 'gone@example.test', emailVerified: true })
    await store.deactivateAccount(ada.account)
    expect((await store.resolveMember(ada)).user.email).toBe('third@example.test')
    expect(await outcomeOf(invite(store, ada, ada.workspaceId, { email: 'gone@example.test' }))).toBe('ok')
  })
})

describe.skipIf(IS_REAL_CONVEX)('a member', () => {
  it('can leave while no owner can sign in', async () => {
    const { store, ada, byOperator, remove } = await openOwnStore()
    const vic = await addMember(store, ada, 'viewer')
    await byOperator('suspendUser', ada)
    expect(await remove(vic, { ...vic, workspaceId: ada.workspaceId })).toBe('ok')
  })

  it('is removed by their own key only if it manages members', async () => {
    const { store, ada, keyOf, remove } = await openOwnStore()
    const { workspaceId } = ada
    await addMember(store, ada, 'owner')
    const [narrow, full] = [await keyOf(ada, workspaceId), await keyOf(ada, workspaceId, { scopes: listWorkspacePermissions() })]
    expect([await remove(ada, { ...narrow, workspaceId }), await remove(ada, { ...full, workspaceId })]).toEqual(['ERR_FORBIDDEN', 'ok'])
  })

  it('becomes the named owner only when the named one steps down', async () => {
    const { store, ada, remove, overviewOf } = await openOwnStore()
    const { workspaceId } = ada
    const [bob, eve] = [await addMember(store, ada, 'owner'), await addMember(store, ada, 'owner')]
    await store.transferOwnership({ actor: bob.actor, workspaceId, userId: eve.userId })
    await store.changeRole({ actor: eve.actor, workspaceId, userId: bob.userId, role: 'owner' })
    await remove(bob, ada)
    expect((await overviewOf(ada)).owner.userId).toBe(eve.userId)
    await remove(eve, ada)
    expect((await overviewOf(ada)).owner.userId).toBe(ada.userId)
  })

  it('records no event with a key of another workspace', async () => {
    const { store, ada, keyOf } = await openOwnStore()
    const other = await store.createWorkspace({ actor: ada.actor, name: 'Other' })
    const { actor } = await keyOf(ada, other.id)
    const record = workspaceId => outcomeOf(store.recordAuditEvent({ actor, workspaceId, action: 'app.sent' }))
    expect([await record(ada.workspaceId), await record(other.id)]).toEqual(['ERR_FORBIDDEN', 'ok'])
  })

  it('is shown each key\'s end and last use', async () => {
    const { store, ada, keyOf } = await openOwnStore()
    vi.setSystemTime(0)
    await keyOf(ada, ada.workspaceId)
    await keyOf(ada, ada.workspaceId, { lifeMs: DAY_MS })
    expect((await store.listApiKeys({ workspaceId: ada.workspaceId })).items).toMatchObject([
      { expiresAt: '1970-01-02T00:00:00.000Z', lastUsedAt: null },
      { expiresAt: null },
    ])
  })
})

describe.skipIf(IS_REAL_CONVEX)('a time limit', () => {
  it('refuses a spent attempt until its window ends, and then counts again', async () => {
    const { store } = await openOwnStore()
    const spend = async () => (await store.spendAttempt([{ keyHash: 'key', max: 1, windowMs: 1000 }])).waitMs
    for (const nowMs of [0, 1000]) {
      vi.setSystemTime(nowMs)
      expect([await spend(), await spend()]).toEqual([0, 1000])
    }
  })

  it('hands out a renewed session only while it is kept, and then lets a refusal replace it', async () => {
    const { store } = await openOwnStore()
    const key = { sessionId: 'session', generation: 0 }
    const claim = async () => (await store.claimRenewal({ ...key, holder: 'a', leaseMs: 1000 })).status
    vi.setSystemTime(0)
    await store.finishRenewal({ ...key, sealedSession: 'sealed', keptMs: 1000 })
    vi.setSystemTime(1000)
    await store.finishRenewal({ ...key, sealedSession: null, keptMs: 1000 })
    expect(await claim()).toBe('ended')
    vi.setSystemTime(2000)
    expect(await claim()).toBe('claimed')
  })
})
