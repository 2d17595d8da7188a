import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import type { WorkspacePermission } from '../../shared/access/roles'
import { OPERATOR } from '../../shared/administration'
import type { Actor } from '../../shared/people'
import { addMember, invite, outcomeOf, signUp } from './context'
import type { GetStore, Person } from './context'

export function testApiKeys(store: GetStore): void {
  async function keyFor(
    person: Person,
    workspaceId: string,
    scopes: WorkspacePermission[],
  ): Promise<{ keyHash: string, actor: Required<Actor> }> {
    const keyHash = randomUUID()
    const { id } = await store().createApiKey({
      actor: person.actor,
      workspaceId,
      name: 'Agent',
      scopes,
      keyHash,
      hint: 'abcd',
      lifeMs: null,
    })
    return { keyHash, actor: { userId: person.userId, keyId: id } }
  }

  it('resolves a key to its creator\'s current role, and to no power over the deployment', async () => {
    const ada = await signUp(store())
    const bob = await addMember(store(), ada, 'editor')
    const target = { actor: ada.actor, workspaceId: ada.workspaceId, userId: bob.userId }
    expect(await outcomeOf(keyFor(bob, ada.workspaceId, ['users.manage']))).toBe('ERR_FORBIDDEN')
    const { keyHash } = await keyFor(bob, ada.workspaceId, ['workspace.write'])
    await store().grant({ actor: OPERATOR, userId: bob.userId, capability: 'deployment.audit.read' })
    await store().changeRole({ ...target, role: 'viewer' })
    expect(await store().resolveApiKey(keyHash)).toMatchObject({
      user: { id: bob.userId },
      role: 'viewer',
      capabilities: [],
      key: { scopes: ['workspace.write'] },
    })

    await store().removeMember(target)
    await store().acceptInvitation({ account: bob.account, ...await invite(store(), ada, ada.workspaceId) })
    expect(await store().resolveApiKey(keyHash)).toBeNull()
    const { items } = await store().listAudit({ workspaceId: ada.workspaceId })
    expect(items.map(({ action }) => action)).toEqual(expect.arrayContaining(['api_key.created', 'api_key.revoked']))
  })

  it('ends a key with its workspace, or with its creator\'s account', async () => {
    const [ada, bob] = [await signUp(store()), await signUp(store())]
    const keys = [await keyFor(ada, ada.workspaceId, ['workspace.read']), await keyFor(bob, bob.workspaceId, ['workspace.read'])]
    await store().deleteWorkspace({ actor: ada.actor, workspaceId: ada.workspaceId })
    await store().deactivateAccount(bob.account)
    expect(await Promise.all(keys.map(({ keyHash }) => store().resolveApiKey(keyHash)))).toEqual([null, null])
    expect(await store().purgeWorkspace(ada.workspaceId)).toEqual({ isDone: true })
  })

  it('rechecks a key inside a write, and logs which one it was', async () => {
    const ada = await signUp(store())
    const { workspaceId } = ada
    const other = await store().createWorkspace({ actor: ada.actor, name: 'Other' })
    const { actor } = await keyFor(ada, workspaceId, ['workspace.settings.manage', 'users.manage'])
    function rename(by: Actor, id = workspaceId): Promise<string> {
      return outcomeOf(store().renameWorkspace({ actor: by, workspaceId: id, name: randomUUID() }))
    }

    expect(await rename(actor)).toBe('ok')
    expect((await store().listAudit({ workspaceId, limit: 1 })).items).toMatchObject([{ actor: { keyId: actor.keyId } }])
    const reader = await keyFor(ada, workspaceId, ['workspace.read'])
    expect([await rename(actor, other.id), await rename(reader.actor)]).toEqual(['ERR_FORBIDDEN', 'ERR_FORBIDDEN'])
    const attempts = [keyFor({ ...ada, actor }, workspaceId, ['users.manage']), invite(store(), { ...ada, actor }, workspaceId)]
    for (const attempt of attempts.map(outcomeOf)) expect(await attempt).toBe('ERR_FORBIDDEN')
    await store().revokeApiKey({ actor: ada.actor, workspaceId, keyId: actor.keyId, ofAnyMember: false })
    expect(await rename(actor)).toBe('ERR_UNAUTHENTICATED')
  })

  it('records a use at most hourly', async () => {
    const ada = await signUp(store())
    const { actor } = await keyFor(ada, ada.workspaceId, ['workspace.read'])
    async function use(): Promise<string | null | undefined> {
      await store().recordApiKeyUse(actor.keyId)
      await new Promise(resolve => setTimeout(resolve, 3))
      return (await store().listApiKeys({ workspaceId: ada.workspaceId })).items[0]?.lastUsedAt
    }
    const first = await use()
    expect([typeof first, await use()]).toEqual(['string', first])
  })
}
