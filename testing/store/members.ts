import { expect, it } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import type { Page } from '../../shared/page'
import type { Member } from '../../shared/team'
import { addMember, invite, outcomeOf, readAll, resolved, signUp } from './context'
import type { GetStore } from './context'

export function testMembers(store: GetStore): void {
  it('pages through members in order of joining, and refuses a made-up cursor', async () => {
    const owner = await signUp(store())
    const people = [owner]
    for (let count = 0; count < 4; count++) people.push(await addMember(store(), owner, 'viewer'))
    const list = (cursor: string | null): Promise<Page<Member>> => store().listMembers({ workspaceId: owner.workspaceId, cursor, limit: 2 })

    expect((await list(null)).items).toHaveLength(2)
    expect((await readAll(list)).map(({ userId, email }) => [userId, email])).toEqual(people.map(({ userId, email }) => [userId, email]))
    expect(await outcomeOf(list('made up'))).toBe('ERR_INVALID_INPUT')
  })

  it('keeps the last owner, also when two owners step down or remove each other at once', async () => {
    for (const isMutual of [false, true]) {
      const ada = await signUp(store())
      const { workspaceId } = ada
      expect(await outcomeOf(store().removeMember({ actor: ada.actor, workspaceId, userId: ada.userId }))).toBe('ERR_LAST_OWNER')
      const bob = await addMember(store(), ada, 'owner')
      const outcomes = await Promise.all([
        store().changeRole({ actor: ada.actor, workspaceId, userId: (isMutual ? bob : ada).userId, role: 'viewer' }),
        store().removeMember({ actor: bob.actor, workspaceId, userId: (isMutual ? ada : bob).userId }),
      ].map(outcomeOf))

      expect(outcomes.sort()).toEqual([isMutual ? 'ERR_FORBIDDEN' : 'ERR_LAST_OWNER', 'ok'])
      expect((await store().listMembers({ workspaceId })).items.filter(({ role }) => role === 'owner')).toHaveLength(1)
    }
  })

  it('does not count an owner who cannot sign in', async () => {
    const ada = await signUp(store())
    const bob = await addMember(store(), ada, 'owner')
    await store().deactivateAccount(bob.account)
    const inWorkspace = { actor: ada.actor, workspaceId: ada.workspaceId }
    expect(await outcomeOf(store().removeMember({ ...inWorkspace, userId: ada.userId }))).toBe('ERR_LAST_OWNER')
    expect(await outcomeOf(store().transferOwnership({ ...inWorkspace, userId: bob.userId }))).toBe('ERR_CONFLICT')
  })

  it('rechecks the actor inside every write', async () => {
    const ada = await signUp(store())
    const [editor, suspended] = [await addMember(store(), ada, 'editor'), await addMember(store(), ada, 'owner')]
    const { id: invitationId } = await invite(store(), ada, ada.workspaceId)
    await store().suspendUser({ actor: OPERATOR, userId: suspended.userId })

    const refusals = [[editor, 'ERR_FORBIDDEN'], [await signUp(store()), 'ERR_FORBIDDEN'], [suspended, 'ERR_SUSPENDED']] as const
    for (const [person, code] of refusals) {
      const input = {
        actor: person.actor,
        workspaceId: ada.workspaceId,
        userId: ada.userId,
        invitationId,
        name: 'Mine',
        role: 'viewer',
        tokenHash: 'x',
        lifeMs: 1,
        email: null,
      } as const
      const writes = [
        'renameWorkspace',
        'deleteWorkspace',
        'changeRole',
        'removeMember',
        'transferOwnership',
        'createInvitation',
        'renewInvitation',
        'revokeInvitation',
      ] as const
      for (const write of writes) expect([write, await outcomeOf(store()[write](input))]).toEqual([write, code])
    }
  })

  it('transfers ownership in one step, and logs each change with its before and after', async () => {
    const ada = await signUp(store())
    const bob = await addMember(store(), ada, 'viewer')
    const { workspaceId } = ada
    await store().transferOwnership({ actor: ada.actor, workspaceId, userId: bob.userId })

    expect((await store().listMembers({ workspaceId })).items.map(({ role }) => role)).toEqual(['editor', 'owner'])
    const actor = { kind: 'user', user: { userId: ada.userId } }
    expect((await store().listAudit({ workspaceId, limit: 3 })).items).toMatchObject([
      {
        action: 'workspace.transferred',
        actor,
        before: { owner: ada.userId },
        after: { owner: bob.userId },
        createdAt: expect.stringMatching(/^\d{4}-.*Z$/),
      },
      { action: 'member.role_changed', actor, target: { id: ada.userId }, before: { role: 'owner' }, after: { role: 'editor' } },
      { action: 'member.role_changed', actor, target: { id: bob.userId }, before: { role: 'viewer' }, after: { role: 'owner' } },
    ])
  })

  it('makes a deleted workspace unreachable before it is purged, and keeps its log after', async () => {
    const ada = await signUp(store())
    const [bob, eve] = [await addMember(store(), ada, 'editor'), await signUp(store())]
    const { workspaceId } = ada
    const { tokenHash } = await invite(store(), ada, workspaceId)
    await store().purgeWorkspace(workspaceId) // it is not deleted, so this does nothing
    await store().deleteWorkspace({ actor: ada.actor, workspaceId })

    expect(await store().resolve({ ...bob.account, workspaceId })).toEqual({ status: 'not-a-member' })
    expect(resolved(await store().resolve(bob.account)).workspace.id).toBe(bob.workspaceId)
    expect(await outcomeOf(store().acceptInvitation({ account: eve.account, tokenHash }))).toBe('ERR_INVALID_CODE')
    expect(await store().listUserWorkspaces(ada.userId)).toEqual([])

    const { workspace: replacement } = resolved(await store().provision(ada.account))
    expect(resolved(await store().resolve(ada.account)).workspace).toEqual(replacement)
    expect(await store().listDeletedWorkspaces()).toContain(workspaceId)
    expect(await store().purgeWorkspace(workspaceId)).toEqual({ isDone: true })
    expect(await store().listDeletedWorkspaces()).not.toContain(workspaceId)
    expect((await store().listMembers({ workspaceId })).items).toEqual([])
    expect((await store().listAudit({ workspaceId })).items[0]).toMatchObject({ action: 'workspace.deleted' })
  })
}
