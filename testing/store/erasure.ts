import { randomUUID } from 'node:crypto'
import { beforeEach, expect, it } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import type { AdminActor } from '../../shared/administration'
import { addMember, invite, newAccount, outcomeOf, resolved, signUp } from './context'
import type { GetStore, Person } from './context'

/** Skipped for a store without `eraseUser`. */
export function testErasure(store: GetStore): void {
  beforeEach(({ skip }) => void (store().eraseUser ?? skip()))

  const cutOff = (actor: AdminActor, { userId }: Person): Promise<string> => outcomeOf(store().eraseUser!({ actor, userId }))

  async function purge({ userId }: Person): Promise<void> {
    while (!(await store().purgeUser!(userId)).isDone);
    await store().finishErasure!(userId)
  }

  async function keyOf({ actor, workspaceId }: Person): Promise<{ keyId: string, keyHash: string }> {
    const keyHash = randomUUID()
    const { id } = await store().createApiKey({
      actor,
      workspaceId,
      name: 'Job',
      scopes: ['workspace.read'],
      keyHash,
      hint: 'hint',
      lifeMs: null,
    })
    return { keyId: id, keyHash }
  }

  it('ends sessions, writes, keys and invitations before any batch has run, and for good', async () => {
    const [ada, bob] = [await signUp(store()), await signUp(store())]
    const { keyHash } = await keyOf(ada)
    const { tokenHash } = await invite(store(), ada, ada.workspaceId)
    const tryAll = async (): Promise<unknown[]> => [
      await store().provision({ ...ada.account, email: ada.email }),
      await outcomeOf(store().createWorkspace({ actor: ada.actor, name: 'New' })),
      await store().resolveApiKey(keyHash),
      await outcomeOf(store().acceptInvitation({ account: bob.account, tokenHash })),
      await store().findUsersByEmail(ada.email),
      await store().getUser(ada.userId),
      await outcomeOf(store().grant({ actor: OPERATOR, userId: ada.userId, capability: 'deployment.admin' })),
      await outcomeOf(store().linkAccount({ actor: OPERATOR, userId: ada.userId, account: newAccount() })),
    ]
    const erased = { status: 'deactivated', newcomer: 'erased' }
    const ended = [erased, 'ERR_UNAUTHENTICATED', null, 'ERR_INVALID_CODE', [], null, 'ERR_NOT_FOUND', 'ERR_NOT_FOUND']

    expect(await cutOff(ada.actor, ada)).toBe('ok')
    expect(await tryAll()).toEqual(ended)
    expect(await store().listPendingErasures!()).toContain(ada.userId)
    await purge(ada)
    expect(await tryAll()).toEqual(ended)
    expect(await outcomeOf(store().getOrCreateUser(ada.account))).toBe('ERR_UNAUTHENTICATED')
    expect(await store().listPendingErasures!()).not.toContain(ada.userId)
  })

  it('gives an identity that starts again a new user, with nothing of the old one', async () => {
    const ada = await signUp(store())
    await cutOff(ada.actor, ada)
    await purge(ada)
    await store().forgetErasedIdentity!(ada.account)
    const { user } = resolved(await store().provision(ada.account))
    expect(user.id).not.toBe(ada.userId)
    expect(await store().getWorkspaceRole({ userId: user.id, workspaceId: ada.workspaceId })).toBeNull()
  })

  it('refuses the only owner of a shared workspace, names it, and passes it on once there is another', async () => {
    const ada = await signUp(store(), { displayName: 'Ada Lovelace' })
    const bob = await addMember(store(), ada, 'editor')
    await expect(store().eraseUser!({ actor: OPERATOR, userId: ada.userId })).rejects
      .toMatchObject({ code: 'ERR_LAST_OWNER', message: expect.stringContaining('Ada\'s workspace') })
    expect((await store().getUser(ada.userId))?.status).toBe('active')

    await store().changeRole({ actor: ada.actor, workspaceId: ada.workspaceId, userId: bob.userId, role: 'owner' })
    await cutOff(ada.actor, ada)
    await purge(ada)
    expect((await store().listMembers({ workspaceId: ada.workspaceId })).items.map(({ userId }) => userId)).toEqual([bob.userId])
    expect((await store().listWorkspaces({})).items.find(({ id }) => id === ada.workspaceId)?.owner.userId).toBe(bob.userId)
  })

  it('lets nobody erase through a key, or erase a user who holds more', async () => {
    const [ada, manager, auditor] = [await signUp(store()), await signUp(store()), await signUp(store())]
    await store().grant({ actor: OPERATOR, userId: manager.userId, capability: 'deployment.users.manage' })
    await store().grant({ actor: OPERATOR, userId: auditor.userId, capability: 'deployment.audit.read' })
    const byKey = { userId: manager.userId, keyId: (await keyOf(manager)).keyId }

    expect([
      await cutOff(byKey, manager),
      await cutOff(byKey, ada),
      await outcomeOf(store().listOwnData!({ actor: byKey, part: 'activity', cursor: null })),
      await cutOff(auditor.actor, ada),
      await cutOff(manager.actor, auditor),
    ]).toEqual(Array.from({ length: 5 }, () => 'ERR_FORBIDDEN'))
    expect([await cutOff(manager.actor, ada), await cutOff(manager.actor, ada)]).toEqual(['ok', 'ERR_NOT_FOUND'])
    await purge(ada)
  })

  it('leaves the invitations to an address that the erased user had only claimed', async () => {
    const [owner, holder] = [await signUp(store()), await signUp(store())]
    const squatter = await signUp(store(), { email: holder.email, emailVerified: false })
    const { tokenHash } = await invite(store(), owner, owner.workspaceId, { email: holder.email })
    await cutOff(squatter.actor, squatter)
    await purge(squatter)
    expect(await outcomeOf(store().acceptInvitation({ account: holder.account, tokenHash }))).toBe('ok')
  })
}
