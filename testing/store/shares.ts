import { expect, it } from 'vitest'
import type { TestContext } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import type { Grantee, MemberShares, RecordOutline } from '../../shared/sharing'
import type { AuthWorkspaceStore } from '../../shared/store'
import { addMember, join, newAccount, outcomeOf, readAll, readLog, resolved, signUp } from './context'
import type { GetStore, Person } from './context'

export interface SharedKind {
  kind: string
  role: string
}

type FullStore = Required<AuthWorkspaceStore>

/** The record `direct` is shared with Bob, and `grouped` with his group. */
interface Scene {
  store: FullStore
  owner: Person
  bob: Person
  workspaceId: string
  groupId: string
  kind: string
  role: string
  record: (id: string) => RecordOutline
  share: (id: string, grantee: Grantee) => Promise<unknown>
  /** The ids of the records that reach a member. The two ways of reading them must agree. */
  listHeld: (member: Person) => Promise<string[]>
}

const BOTH = ['direct', 'grouped']

const recordIdsIn = ({ batches }: MemberShares): string[] => batches.flatMap(({ recordIds }) => recordIds.split('\n')).sort()

async function untilDone(runBatch: () => Promise<{ isDone: boolean }>): Promise<void> {
  while (!(await runBatch()).isDone);
}

async function createScene(store: FullStore, { kind, role }: SharedKind): Promise<Scene> {
  const owner = await signUp(store)
  const { actor, workspaceId } = owner
  const bob = await addMember(store, owner, 'viewer')
  const { id: groupId } = await store.createGroup({ actor, workspaceId, name: 'Design' })
  await store.addToGroup({ actor, workspaceId, groupId, userId: bob.userId })
  const record: Scene['record'] = id => ({ kind, row: { id } })
  const share: Scene['share'] = (id, grantee) => store.setShare({ actor, workspaceId, record: record(id), role, ...grantee })
  await share('direct', { userId: bob.userId })
  await share('grouped', { groupId })

  async function listHeld({ userId }: Person): Promise<string[]> {
    const all = recordIdsIn(await store.readMemberShares({ workspaceId, userId, kind }))
    const recordIds = [...new Set([...BOTH, ...all])]
    const each = await Promise.all(recordIds.map(id => store.readMemberSharesOn({ workspaceId, userId, record: record(id) })))
    expect(each.flatMap(recordIdsIn).sort()).toEqual(all)
    return all
  }
  return { store, owner, bob, workspaceId, groupId, kind, role, record, share, listHeld }
}

/** Each way for Bob to lose access, and what he still holds afterwards. */
const LOSSES: [way: string, left: string[], lose: (scene: Scene) => Promise<unknown>][] = [
  ['unsharing', ['grouped'], ({ store, owner: { actor }, bob: { userId }, workspaceId, record }) =>
    store.removeShare({ actor, workspaceId, record: record('direct'), userId })],
  ['giving a share up', ['grouped'], ({ store, bob: { actor, userId }, workspaceId, record }) =>
    store.removeShare({ actor, workspaceId, record: record('direct'), userId })],
  ['unsharing with the group', ['direct'], ({ store, owner: { actor }, workspaceId, groupId, record }) =>
    store.removeShare({ actor, workspaceId, record: record('grouped'), groupId })],
  ['removal from the group', ['direct'], ({ store, owner: { actor }, bob: { userId }, workspaceId, groupId }) =>
    store.removeFromGroup({ actor, workspaceId, groupId, userId })],
  ['leaving the group', ['direct'], ({ store, bob: { actor, userId }, workspaceId, groupId }) =>
    store.removeFromGroup({ actor, workspaceId, groupId, userId })],
  ['the group\'s deletion', ['direct'], ({ store, owner: { actor }, workspaceId, groupId }) =>
    store.deleteGroup({ actor, workspaceId, groupId })],
  ['dropping the records\' shares', [], ({ store, workspaceId, kind }) =>
    Promise.all(BOTH.map(recordId => store.dropShares({ workspaceId, kind, recordId })))],
  ['leaving', [], ({ store, bob: { actor, userId }, workspaceId }) => store.removeMember({ actor, workspaceId, userId })],
  ['removal', [], ({ store, owner: { actor }, bob: { userId }, workspaceId }) => store.removeMember({ actor, workspaceId, userId })],
  ['leaving and joining again', [], async ({ store, owner, bob, workspaceId }) => {
    await store.removeMember({ actor: bob.actor, workspaceId, userId: bob.userId })
    await join(store, owner, bob, 'viewer')
  }],
]

/** Skipped for a store without `setShare`, and if no kind is named. */
export function testShares(getStore: GetStore, sharedKind?: SharedKind): void {
  function test(name: string, run: (scene: Scene) => Promise<void>, needs: keyof AuthWorkspaceStore = 'setShare'): void {
    it(name, async ({ skip }: TestContext) => {
      const store = getStore()
      return sharedKind && store.setShare && store[needs] ? run(await createScene(store as FullStore, sharedKind)) : skip()
    })
  }

  async function listGrantees({ store, workspaceId, kind }: Scene): Promise<unknown[]> {
    const lists = await Promise.all(BOTH.map(recordId => store.listShares({ workspaceId, kind, recordId })))
    return lists.flat().map(({ userId, groupId }) => userId ?? groupId)
  }

  test('reach a member and a group\'s members, in one workspace', async (scene) => {
    const { store, owner, bob, groupId, kind, listHeld } = scene
    expect([await listHeld(bob), await listHeld(owner)]).toEqual([BOTH, []])
    expect(await listGrantees(scene)).toEqual([bob.userId, groupId])
    expect((await store.readMemberShares({ workspaceId: bob.workspaceId, userId: bob.userId, kind })).batches).toEqual([])
    expect(await store.listShares({ workspaceId: bob.workspaceId, kind, recordId: 'direct' })).toEqual([])
  })

  test('go to no stranger, and to no group of another workspace', async ({ store, share }) => {
    const { actor, userId, workspaceId } = await signUp(store)
    const { id: groupId } = await store.createGroup({ actor, workspaceId, name: 'Design' })
    const outcomes = [await outcomeOf(share('other', { userId })), await outcomeOf(share('other', { groupId }))]
    expect(outcomes).toEqual(['ERR_NOT_FOUND', 'ERR_NOT_FOUND'])
  })

  for (const [way, left, lose] of LOSSES) {
    test(`end at once by ${way}, and the sweep changes nothing`, async (scene) => {
      await lose(scene)
      const grantees = await listGrantees(scene)
      expect(await scene.listHeld(scene.bob)).toEqual(left)
      expect(grantees.includes(scene.bob.userId)).toBe(left.includes('direct'))
      await untilDone(() => scene.store.sweepShares())
      expect([await scene.listHeld(scene.bob), await listGrantees(scene)]).toEqual([left, grantees])
    })
  }

  test('end with the workspace, and go with its purge', async (scene) => {
    const { store, owner, bob, workspaceId, listHeld } = scene
    await store.deleteWorkspace({ actor: owner.actor, workspaceId })
    expect(await listHeld(bob)).toEqual([])
    await untilDone(() => store.purgeWorkspace(workspaceId))
    expect([await listGrantees(scene), await store.listGroups(workspaceId)]).toEqual([[], []])
  })

  test('end with an erasure, which leaves no address in their log', async (scene) => {
    const { store, bob, workspaceId, groupId, listHeld } = scene
    await store.eraseUser({ actor: bob.actor, userId: bob.userId })
    expect(await store.resolveMember({ userId: bob.userId, workspaceId })).toMatchObject({ status: 'deactivated' })
    await untilDone(() => store.purgeUser(bob.userId))
    await store.finishErasure(bob.userId)
    expect([await listHeld(bob), await listGrantees(scene)]).toEqual([[], [groupId]])
    expect((await store.listGroupMembers({ workspaceId, groupId })).items).toEqual([])
    expect(JSON.stringify(await readLog(store, workspaceId, /^share|^group/))).not.toContain(bob.email)
  }, 'eraseUser')

  test('are of no use during a suspension, and outlast it', async ({ store, bob, workspaceId, record, listHeld }) => {
    const { actor, userId } = bob
    await store.suspendUser({ actor: OPERATOR, userId })
    expect(await store.resolveMember({ userId, workspaceId })).toEqual({ status: 'suspended' })
    expect(await outcomeOf(store.removeShare({ actor, workspaceId, record: record('direct'), userId }))).toBe('ERR_SUSPENDED')
    await store.restoreUser({ actor: OPERATOR, userId })
    expect(await listHeld(bob)).toEqual(BOTH)
  })

  async function succeed(store: FullStore, { account: earlier, email }: Person): Promise<Person> {
    const account = newAccount()
    await store.setAccountAside({ account: earlier, successor: account, email })
    const { user, workspace } = resolved(await store.provision(account))
    return { account, email, actor: { userId: user.id }, userId: user.id, workspaceId: workspace.id }
  }

  test('of both accounts stay when an earlier one is reclaimed, and none reaches the successor before', async (scene) => {
    const { store, owner, bob, workspaceId, share, listHeld } = scene
    const successor = await join(store, owner, await succeed(store, bob), 'viewer')
    expect(await listHeld(successor)).toEqual([])
    const { id: groupId } = await store.createGroup({ actor: owner.actor, workspaceId, name: 'Later' })
    for (const id of [groupId, scene.groupId]) {
      await store.addToGroup({ actor: owner.actor, workspaceId, groupId: id, userId: successor.userId })
    }
    await share('later-grouped', { groupId })
    for (const id of ['direct', 'later']) await share(id, { userId: successor.userId })

    await store.answerEarlierAccount({ successor: successor.account, isMine: true })
    await untilDone(() => store.sweepShares())
    expect([await listHeld(bob), await listHeld(successor)]).toEqual([[...BOTH, 'later', 'later-grouped'], []])
  }, 'setAccountAside')

  test('follow the successor to an earlier account that was no member', async ({ store, owner, workspaceId, groupId, share, listHeld }) => {
    const earlier = await signUp(store, { emailVerified: false })
    const { account, userId } = await join(store, owner, await succeed(store, earlier), 'viewer')
    await store.addToGroup({ actor: owner.actor, workspaceId, groupId, userId })
    await share('direct', { userId })
    await store.answerEarlierAccount({ successor: account, isMine: true })
    await untilDone(() => store.sweepShares())
    expect(await listHeld(earlier)).toEqual(BOTH)
  }, 'setAccountAside')

  test('and groups are in their holder\'s export, from each workspace', async ({ store, bob, workspaceId, groupId, kind, role }) => {
    const { actor } = bob
    await store.shareWithCreator({ actor, workspaceId: bob.workspaceId, kind, recordId: 'own', role })
    await store.createWorkspace({ actor, name: 'Empty' })
    const shares = await readAll(cursor => store.listOwnData({ actor, part: 'shares', cursor }))
    expect(new Set(shares)).toEqual(new Set([
      { workspaceId, kind, recordId: 'direct', role, createdAt: expect.any(String) },
      { workspaceId: bob.workspaceId, kind, recordId: 'own', role, createdAt: expect.any(String) },
    ]))
    const groups = await readAll(cursor => store.listOwnData({ actor, part: 'groups', cursor }))
    expect(groups).toEqual([{ id: groupId, workspaceId, name: 'Design' }])
  }, 'listOwnData')

  test('are logged once for each change', async ({ store, owner: { actor }, bob: { userId }, workspaceId, kind, role, record, share }) => {
    await share('direct', { userId })
    for (let count = 0; count < 2; count++) {
      await store.removeShare({ actor, workspaceId, record: record('direct'), userId })
      await store.dropShares({ actor, workspaceId, kind, recordId: 'grouped' })
    }
    expect(await readLog(store, workspaceId, /^share|^record/)).toMatchObject([
      { action: 'share.set', target: { id: userId }, after: { kind, recordId: 'direct', role } },
      { action: 'share.set', after: { kind, recordId: 'grouped', role, group: 'Design' } },
      { action: 'share.removed', target: { id: userId }, before: { kind, recordId: 'direct', role } },
      { action: 'record.unshared', target: { kind, id: 'grouped' }, before: { shares: '1' } },
    ])
  })
}
