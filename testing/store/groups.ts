import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import type { Group } from '../../shared/sharing'
import { addMember, join, outcomeOf, readAll, readLog, signUp, withKey } from './context'
import type { GetStore, Person } from './context'

interface Team {
  owner: Person
  workspaceId: string
  group: Group
  add: (member: Person, by?: Person) => Promise<string>
  remove: (member: Person, by?: Person) => Promise<string>
  listUserIds: () => Promise<string[]>
}

/** Skipped for a store without `createGroup`. */
export function testGroups(store: GetStore): void {
  function test(name: string, run: (team: Team) => Promise<void>): void {
    it(name, async ({ skip }) => store().createGroup ? run(await createTeam()) : skip())
  }

  async function createTeam(): Promise<Team> {
    const owner = await signUp(store())
    const { workspaceId } = owner
    const group = await store().createGroup!({ actor: owner.actor, workspaceId, name: ' Design ' })
    const inGroup = { workspaceId, groupId: group.id }
    return {
      owner,
      workspaceId,
      group,
      add: ({ userId }, { actor } = owner) => outcomeOf(store().addToGroup!({ ...inGroup, actor, userId })),
      remove: ({ userId }, { actor } = owner) => outcomeOf(store().removeFromGroup!({ ...inGroup, actor, userId })),
      listUserIds: async () => {
        const listed = await readAll(cursor => store().listGroupMembers!({ ...inGroup, cursor, limit: 1 }))
        return listed.map(({ userId }) => userId)
      },
    }
  }

  it('finds members by the start of a name, an address or a domain, and nobody else', async ({ skip }) => {
    if (!store().searchMembers) skip()
    const owner = await signUp(store(), { email: `owner@${randomUUID()}.test` })
    const mailbox = `x${randomUUID()}`
    const member = await signUp(store(), { displayName: 'Anna Éloïse', email: `${mailbox}@search.test` })
    await signUp(store(), { displayName: 'Anna Éloïse' })
    await join(store(), owner, member, 'viewer')
    const find = (search: string): Promise<unknown> => store().searchMembers!({ workspaceId: owner.workspaceId, search })
    for (const search of ['anna é', 'ELOI', mailbox, '@search.']) {
      expect(await find(search)).toMatchObject({ items: [{ userId: member.userId, role: 'viewer' }], isComplete: true })
    }
    expect([await find('loise'), await find('%')]).toMatchObject([{ items: [] }, { items: [] }])
    expect(await find('')).toMatchObject({ items: [{ userId: owner.userId }, { userId: member.userId }] })
  })

  test('lists groups by name, and lets no name pass for another', async ({ owner: { actor }, workspaceId, group }) => {
    const other = await store().createGroup!({ actor, workspaceId, name: 'accounts' })
    for (const name of ['DESIGN', 'Des\u200Bign', 'D\u0435sign']) {
      expect(await outcomeOf(store().createGroup!({ actor, workspaceId, name }))).toBe('ERR_CONFLICT')
      expect(await outcomeOf(store().renameGroup!({ actor, workspaceId, groupId: other.id, name }))).toBe('ERR_CONFLICT')
    }
    expect(await outcomeOf(store().createGroup!({ actor, workspaceId, name: '' }))).toBe('ERR_INVALID_INPUT')
    expect(await store().listGroups!(workspaceId)).toEqual([other, { id: group.id, name: 'Design' }])
  })

  test('needs users.manage for all but leaving, which a key cannot do', async ({ owner, workspaceId, group, add, remove }) => {
    const editor = await addMember(store(), owner, 'editor')
    await add(editor)
    await add(owner)
    for (const by of [editor, await withKey(store(), owner, workspaceId, ['workspace.read']), await signUp(store())]) {
      const input = { actor: by.actor, workspaceId, groupId: group.id, name: 'Other' }
      expect(new Set([
        await outcomeOf(store().createGroup!(input)),
        await outcomeOf(store().renameGroup!(input)),
        await outcomeOf(store().deleteGroup!(input)),
        await add(editor, by),
        await remove(owner, by),
      ])).toEqual(new Set(['ERR_FORBIDDEN']))
    }
    expect(await remove(editor, editor)).toBe('ok')
  })

  test('holds members only, and is unknown to other workspaces', async ({ group, add }) => {
    const stranger = await signUp(store())
    const input = { actor: stranger.actor, workspaceId: stranger.workspaceId, groupId: group.id, userId: stranger.userId, name: 'Mine' }
    expect(new Set([
      await add(stranger),
      await outcomeOf(store().addToGroup!(input)),
      await outcomeOf(store().removeFromGroup!(input)),
      await outcomeOf(store().renameGroup!(input)),
      await outcomeOf(store().deleteGroup!(input)),
      await outcomeOf(store().listGroupMembers!(input)),
    ])).toEqual(new Set(['ERR_NOT_FOUND']))
  })

  test('ends a place with the membership, for good', async ({ owner, workspaceId, add, listUserIds }) => {
    const bob = await addMember(store(), owner, 'viewer')
    for (const member of [bob, owner, bob]) await add(member)
    expect(await listUserIds()).toEqual([bob.userId, owner.userId])
    await store().removeMember({ actor: owner.actor, workspaceId, userId: bob.userId })
    await join(store(), owner, bob, 'viewer')
    expect(await listUserIds()).toEqual([owner.userId])
  })

  test('logs each change once, with the name that the group had then', async ({ owner, workspaceId, group, add, remove }) => {
    const input = { actor: owner.actor, workspaceId, groupId: group.id, name: 'Art' }
    for (const step of [() => add(owner), () => store().renameGroup!(input), () => remove(owner)]) {
      await step()
      await step()
    }
    await store().deleteGroup!(input)
    expect(await readLog(store(), workspaceId, /^group/)).toMatchObject([
      { action: 'group.created', after: { group: 'Design' } },
      { action: 'group.member_added', target: { id: owner.userId }, after: { group: 'Design' } },
      { action: 'group.renamed', before: { group: 'Design' }, after: { group: 'Art' } },
      { action: 'group.member_removed', target: { id: owner.userId }, before: { group: 'Art' } },
      { action: 'group.deleted', before: { group: 'Art' } },
    ])
  })
}
