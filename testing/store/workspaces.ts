import { expect, it } from 'vitest'
import { newAccount, resolved, signUp } from './context'
import type { GetStore } from './context'

export function testWorkspaces(store: GetStore): void {
  it('creates a default workspace once', async () => {
    const { userId } = await store().getOrCreateUser(newAccount())
    expect(await store().listUserWorkspaces(userId)).toEqual([])
    const [first, second] = await Promise.all([store().getOrCreateDefaultWorkspace(userId), store().getOrCreateDefaultWorkspace(userId)])
    expect(second).toEqual(first)
    expect(await store().getWorkspaceRole({ userId, ...first })).toBe('owner')
  })

  it('resolves to the named workspace, else the last choice, else the first', async () => {
    const { account, actor, workspaceId: first } = await signUp(store())
    const { id: second } = await store().createWorkspace({ actor, name: 'Second' })
    async function resolveTo(workspaceId?: string): Promise<string> {
      return resolved(await store().resolve({ ...account, workspaceId })).workspace.id
    }

    expect([await resolveTo(), await resolveTo(second)]).toEqual([first, second])
    await store().chooseWorkspace({ actor, workspaceId: second })
    expect([await resolveTo(), await resolveTo(first)]).toEqual([second, first])
    expect((await store().listUserWorkspaces(actor.userId)).map(({ id }) => id)).toEqual([first, second])
  })

  it('refuses a workspace that is foreign, unknown or malformed, and never falls back', async () => {
    const [ada, bob] = [await signUp(store()), await signUp(store())]
    for (const workspaceId of [bob.workspaceId, ada.userId, '', 'nope', '\' OR 1=1 --', 'x'.repeat(5000)]) {
      expect(await store().resolve({ ...ada.account, workspaceId })).toEqual({ status: 'not-a-member' })
      expect(await store().getWorkspaceRole({ userId: ada.userId, workspaceId })).toBeNull()
      await expect(store().chooseWorkspace({ actor: ada.actor, workspaceId })).rejects.toMatchObject({ code: 'ERR_FORBIDDEN' })
      const renaming = store().renameWorkspace({ actor: ada.actor, workspaceId, name: 'Mine' })
      await expect(renaming).rejects.toMatchObject({ code: 'ERR_FORBIDDEN' })
    }
  })

  const oddNames = ['x', '研究室', 'فريق العمل', '👩‍👩‍👧 family', '🦀'.repeat(100), '<b>"\';--']
  it.each(oddNames)('keeps the name %s, trimmed', async (name) => {
    const { actor, workspaceId } = await signUp(store())
    const renamed = await store().renameWorkspace({ actor, workspaceId, name: ` ${name}\u3000\n` })
    expect(renamed).toEqual({ id: workspaceId, name, role: 'owner' })
    expect(await store().listUserWorkspaces(actor.userId)).toEqual([{ id: workspaceId, name, role: 'owner' }])
  })

  it.each(['', '   ', '\u200B', 'x'.repeat(101), 'two\nlines', 'a\0b'])('refuses a bad name (%#) and creates nothing', async (name) => {
    const { actor } = await signUp(store())
    await expect(store().createWorkspace({ actor, name })).rejects.toMatchObject({ code: 'ERR_INVALID_INPUT' })
    expect(await store().listUserWorkspaces(actor.userId)).toHaveLength(1)
  })
}
