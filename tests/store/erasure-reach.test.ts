import { describe, expect, it } from 'vitest'
import { creationOrder } from '../../domain/port'
import { accounts, departures } from '../../domain/tables'
import { addMember, DAY_MS, invite, newAccount, outcomeOf, signUp } from '../../testing/store/context'
import { IS_REAL_CONVEX } from './open'
import { openOwnStore } from './own-store'

// That an erasure, and an export, reach all that is the user's and nothing that is another's.

describe.skipIf(IS_REAL_CONVEX)('an erasure', () => {
  it('withdraws the invitations to each address that the user has proved, and no others', async () => {
    const { store, ada, accept, byOperator, erase } = await openOwnStore()
    const addresses = ['acted', 'granted', 'accepted', 'linked', 'claimed', 'invited'].map(name => `${name}@example.test`)
    const [acted, granted, accepted, linked, claimed, invited] = addresses
    const zoe = await signUp(store, { email: acted })
    await store.syncProfile({ ...zoe.account, email: granted, emailVerified: true })
    await byOperator('grant', zoe, { capability: 'deployment.audit.read' })
    await store.syncProfile({ ...zoe.account, email: claimed, emailVerified: false })
    await invite(store, zoe, zoe.workspaceId, { email: invited })

    const [second, bob] = [newAccount(), await signUp(store)]
    await byOperator('linkAccount', zoe, { account: second })
    await store.syncProfile({ ...second, email: accepted, emailVerified: true })
    await store.syncProfile({ ...zoe.account, email: null })
    await accept({ account: second }, await invite(store, bob, bob.workspaceId, { email: accepted }))
    await store.syncProfile({ ...second, email: linked, emailVerified: true })

    for (const email of addresses) await invite(store, ada, ada.workspaceId, { email })
    await erase(zoe)
    const { items } = await store.listInvitations({ workspaceId: ada.workspaceId })
    expect(items.map(({ email }) => email).sort()).toEqual([claimed, invited])
  })

  it('leaves other people\'s names, on their workspaces and their departures', async () => {
    const { store, port, join, remove, erase } = await openOwnStore()
    const [zoe, bob] = [await signUp(store, { displayName: 'Zoe' }), await signUp(store, { displayName: 'Bob' })]
    await join(bob, zoe, 'owner')
    await store.renameWorkspace({ actor: bob.actor, workspaceId: zoe.workspaceId, name: 'Bob\'s workspace' })
    for (const person of [zoe, await signUp(store, { displayName: 'Ed' })]) {
      await join(person, bob)
      await remove(person, bob)
    }
    const ownLog = () => store.listAudit({ workspaceId: bob.workspaceId }).then(({ items }) => items.map(entry => entry.workspaceName))
    const before = await ownLog()
    await erase(zoe)
    expect((await store.listUserWorkspaces(bob.userId)).map(({ name }) => name)).toEqual(['Bob\'s workspace', 'Bob\'s workspace'])
    expect(await ownLog()).toEqual(before)
    expect((await port.read(db => db.list(creationOrder(departures), {}, 9))).map(row => row.display_name)).toEqual([null, 'Ed'])
  })

  it('takes no name back from a token that arrives before the last batch', async () => {
    const { store, port, ada, byOperator } = await openOwnStore()
    await byOperator('eraseUser', ada)
    await store.provision({ ...ada.account, displayName: 'Ada' })
    expect(await port.read(db => db.list(creationOrder(accounts), {}, 9))).toMatchObject([{ display_name: null }])
    expect((await store.listUsers({})).items).toEqual([])
  })

  it('revives no invitation that a suspension had voided', async () => {
    const { store, ada, byOperator } = await openOwnStore()
    const bob = await addMember(store, ada, 'owner')
    await invite(store, bob, ada.workspaceId)
    for (const name of ['suspendUser', 'restoreUser', 'eraseUser']) await byOperator(name, bob)
    expect((await store.listInvitations({ workspaceId: ada.workspaceId })).items).toEqual([])
  })

  it('names whose identities to delete only while it is pending, and purges nobody else', async () => {
    const { store, ada, byOperator, purge } = await openOwnStore()
    await purge(ada)
    expect([await store.findPendingErasure(ada.userId), (await store.getUser(ada.userId)).workspaces.length]).toEqual([null, 1])
    await byOperator('eraseUser', ada)
    expect(await store.findPendingErasure(ada.userId)).toEqual({ userId: ada.userId, accounts: [ada.account] })
  })

  it('lets a key be revoked between its batches, deletes the rest, and records who erased', async () => {
    const { store, ada, byOperator, keyOf, purge } = await openOwnStore()
    const { actor, workspaceId } = ada
    const bob = await addMember(store, ada, 'editor')
    const [{ id: keyId }] = [await keyOf(bob, workspaceId), await keyOf(bob, workspaceId)]
    await store.deleteWorkspace({ actor: bob.actor, workspaceId: bob.workspaceId })
    await byOperator('grant', ada, { capability: 'deployment.users.manage' })
    await store.eraseUser({ actor, userId: bob.userId })
    await store.purgeUser(bob.userId)
    expect((await store.listAudit({ workspaceId })).items[0])
      .toMatchObject({ action: 'user.erased', actor: { user: { userId: ada.userId } }, before: { role: 'editor' } })
    expect(await outcomeOf(store.revokeApiKey({ actor, workspaceId, keyId, ofAnyMember: true }))).toBe('ok')
    await purge(bob)
    expect((await store.listApiKeys({ workspaceId })).items).toEqual([])
  })

  it('leaves the named owner as it is when another member goes', async () => {
    const { store, ada, erase, overviewOf } = await openOwnStore()
    const [bob, vic] = [await addMember(store, ada, 'viewer'), await addMember(store, ada, 'viewer')]
    await store.transferOwnership({ actor: ada.actor, workspaceId: ada.workspaceId, userId: bob.userId })
    await store.changeRole({ actor: bob.actor, workspaceId: ada.workspaceId, userId: ada.userId, role: 'owner' })
    await erase(vic)
    expect((await overviewOf(ada)).owner.userId).toBe(bob.userId)
  })

  it('takes a set-aside account along, unless that was erased before', async () => {
    const { store, ada, byOperator, setAside } = await openOwnStore()
    const bob = await signUp(store)
    const [adasHolder, bobsHolder] = [await setAside(ada), await setAside(bob)]
    await byOperator('eraseUser', bob)
    expect((await byOperator('eraseUser', adasHolder)).userIds).toEqual([adasHolder.userId, ada.userId])
    expect((await byOperator('eraseUser', bobsHolder)).userIds).toEqual([bobsHolder.userId])
  })

  it('lets an identity start again that was erased twice', async () => {
    const { store, ada, byOperator, erase } = await openOwnStore()
    const bob = await signUp(store)
    await erase(ada)
    await byOperator('linkAccount', bob, { account: ada.account })
    await erase(bob)
    await store.forgetErasedIdentity(ada.account)
    expect((await store.provision(ada.account)).status).toBe('resolved')
  })
})

describe.skipIf(IS_REAL_CONVEX)('a user\'s own data', () => {
  it('holds their keys, invitations and deeds, nobody else\'s, and is refused while they are suspended', async () => {
    const { store, ada, byOperator, keyOf } = await openOwnStore()
    const { workspaceId } = ada
    const bob = await addMember(store, ada, 'owner')
    const [lasting, brief] = [await keyOf(ada, workspaceId), await keyOf(ada, workspaceId, { lifeMs: DAY_MS })]
    await store.recordApiKeyUse(brief.id)
    const sent = await invite(store, ada, workspaceId)
    await keyOf(bob, workspaceId)
    await invite(store, bob, workspaceId)

    const read = async part => (await store.listOwnData({ actor: ada.actor, part, cursor: null })).items
    const time = expect.stringMatching(/^20/)
    expect(await read('apiKeys')).toMatchObject([
      { id: lasting.id, expiresAt: null, lastUsedAt: null },
      { id: brief.id, expiresAt: time, lastUsedAt: time },
    ])
    expect(await read('invitationsSent')).toMatchObject([{ id: sent.id, workspaceId }])
    const activity = await read('activity')
    expect(activity.map(entry => entry.as.email)).toEqual(Array(5).fill(ada.email))
    expect(activity.at(-1).target).toEqual({ kind: 'invitation', id: sent.id })
    await byOperator('suspendUser', ada)
    expect(await outcomeOf(read('activity'))).toBe('ERR_SUSPENDED')
  })
})
