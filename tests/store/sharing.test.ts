import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { readMemberShares, readMemberSharesOn, requireOnRecord } from '../../domain/held-shares'
import { workspaceOperations } from '../../domain/operations'
import * as tables from '../../domain/tables'
import { builtInStores } from '../../server/auth/stores/built-in'
import { installAccess } from '../../shared/access'
import { listWorkspacePermissions } from '../../shared/access/roles'
import { addMember, join, newAccount, outcomeOf, readAll, readLog, signUp, withKey } from '../../testing/store/context'
import probeAccess from '../fixtures/probe/gatehouse.access'
import { STORE_OPENERS } from './open'
import { behindStore, seedRows } from './seed'

const [READ, WRITE, MANAGE] = ['workspace.read', 'workspace.write', 'users.manage']
const [OK, FORBIDDEN] = ['ok', 'ERR_FORBIDDEN']

const open = { kind: 'doc', row: { id: 'open' } }
const secret = { kind: 'doc', row: { id: 'secret', restricted: true, projectId: 'p' } }
const project = { kind: 'project', row: { id: 'p' } }

describe.each(STORE_OPENERS)('sharing on %s', (name, openStore) => {
  let opened, store, owner, recruiter, guest, workspaceId

  beforeAll(async () => {
    installAccess(probeAccess)
    opened = await openStore()
    store = opened.store
  })
  afterAll(() => opened?.close())
  beforeEach(async () => {
    owner = await signUp(store)
    workspaceId = owner.workspaceId
    recruiter = await addMember(store, owner, 'recruiter')
    guest = await addMember(store, owner, 'guest')
  })

  const inStore = run => behindStore(opened, run)
  const granteeOf = ({ userId, id }) => userId ? { userId } : { groupId: id }
  const by = ({ actor }) => ({ actor, workspaceId })
  const share = (person, record, grantee, role) => outcomeOf(store.setShare({ ...by(person), record, ...granteeOf(grantee), role }))
  const unshare = (person, record, grantee) => outcomeOf(store.removeShare({ ...by(person), record, ...granteeOf(grantee) }))
  const create = (person, { kind, row }, role) => store.shareWithCreator({ ...by(person), kind, recordId: row.id, role })
  const place = (person, { id }, { userId }) => outcomeOf(store.addToGroup({ ...by(person), groupId: id, userId }))
  const createGroup = (groupName = 'Design') => store.createGroup({ ...by(owner), name: groupName })
  const keyOf = (person, scopes) => withKey(store, person, workspaceId, scopes)
  const readShares = ({ userId }, kind = 'doc') => store.readMemberShares({ workspaceId, userId, kind })
  const memberIdOf = async person => (await readShares(person)).granteeIds[0]
  const actionsLogged = async () => (await readLog(store, workspaceId, /^share|^record/)).map(({ action }) => action)

  function mayOn({ actor }, permission, record) {
    return inStore(db => outcomeOf(requireOnRecord(db, actor, permission, { ...record, workspaceId })))
  }

  const seed = (table, count, rowAt) => seedRows(opened, table, count, at => ({ workspace_id: workspaceId, ...rowAt(at) }))
  const seedGroups = count => seed(tables.groups, count, at => ({ name: `G${at}`, created_at: 1 }))

  function seedShares(count, rowAt) {
    return seed(tables.shares, count, at => ({ kind: 'doc', record_id: `d${at}`, grantee_type: 'member', role: 'reader', created_at: 1, ...rowAt(at) }))
  }

  async function sweep() {
    while (!(await store.sweepShares()).isDone);
  }

  it('needs the permission to share, and all that the role gives', async () => {
    const editor = await addMember(store, owner, 'editor')
    expect(await share(editor, open, guest, 'reader')).toBe(FORBIDDEN)
    expect(await share(recruiter, open, guest, 'manager')).toBe(FORBIDDEN)
    expect(await share(recruiter, open, recruiter, 'manager')).toBe(FORBIDDEN)
    expect(await share(recruiter, open, guest, 'reader')).toBe(OK)
    expect([await share(guest, open, editor, 'reader'), await unshare(editor, open, guest)]).toEqual([FORBIDDEN, FORBIDDEN])
  })

  it('lets nobody lower or end a share that gives more than they hold', async () => {
    await share(owner, open, guest, 'manager')
    expect([await share(recruiter, open, guest, 'reader'), await unshare(recruiter, open, guest)]).toEqual([FORBIDDEN, FORBIDDEN])
    expect(await share(owner, open, guest, 'reader')).toBe(OK)
    expect([await mayOn(guest, READ, open), await mayOn(guest, WRITE, open)]).toEqual([OK, FORBIDDEN])
  })

  it('lets a share give the right to share, on that record alone and while it lasts', async () => {
    await create(guest, secret, 'manager')
    expect([await share(guest, secret, recruiter, 'manager'), await share(guest, open, recruiter, 'reader')]).toEqual([OK, FORBIDDEN])
    expect(await unshare(recruiter, secret, guest)).toBe(OK)
    expect(await share(guest, secret, guest, 'reader')).toBe(FORBIDDEN)
  })

  it('counts a workspace\'s own role as a declared one', async () => {
    const role = await store.createOwnRole({ ...by(owner), name: 'Lead', permissions: [READ, WRITE, MANAGE] })
    const lead = await addMember(store, owner, role.id)
    expect([await share(lead, open, guest, 'manager'), await mayOn(lead, WRITE, open), await mayOn(lead, READ, secret)]).toEqual([OK, OK, FORBIDDEN])
    await store.changeOwnRole({ ...by(owner), roleId: role.id, permissions: [READ, MANAGE] })
    expect([await unshare(lead, open, guest), await mayOn(lead, WRITE, open)]).toEqual([FORBIDDEN, FORBIDDEN])
  })

  it('holds a key to its scopes, whatever its maker holds', async () => {
    await create(owner, secret, 'manager')
    const [reading, narrow] = [await keyOf(owner, [READ]), await keyOf(owner, [READ, MANAGE])]
    expect([await share(reading, secret, guest, 'reader'), await unshare(reading, secret, owner)]).toEqual([FORBIDDEN, FORBIDDEN])
    expect([await share(narrow, secret, guest, 'manager'), await share(narrow, secret, guest, 'reader')]).toEqual([FORBIDDEN, OK])
    expect([await mayOn(reading, READ, secret), await mayOn(reading, WRITE, secret)]).toEqual([OK, FORBIDDEN])
    await store.revokeApiKey({ ...by(owner), keyId: narrow.actor.keyId, ofAnyMember: false })
    expect(await unshare(narrow, secret, guest)).toBe('ERR_UNAUTHENTICATED')
  })

  it('lets only an owner in person take a restricted record over, for themselves, and logs it', async () => {
    await create(guest, secret, 'manager')
    const group = await createGroup()
    await place(owner, group, owner)
    const allPermissions = listWorkspacePermissions()
    const admin = await addMember(store, owner, (await store.createOwnRole({ ...by(owner), name: 'Admin', permissions: allPermissions })).id)
    expect(new Set([
      await mayOn(owner, READ, secret),
      await share(admin, secret, admin, 'reader'),
      await share(await keyOf(owner, allPermissions), secret, owner, 'reader'),
      await share(owner, secret, recruiter, 'reader'),
      await share(owner, secret, group, 'reader'),
      await unshare(owner, secret, guest),
    ])).toEqual(new Set([FORBIDDEN]))

    expect([await share(owner, secret, owner, 'manager'), await unshare(owner, secret, guest)]).toEqual([OK, OK])
    expect(await actionsLogged()).toEqual(['share.set', 'record.taken_over', 'share.removed'])
  })

  it('lets a parent\'s share reach the rows that name it, restricted ones too', async () => {
    await share(owner, project, guest, 'writer')
    const elsewhere = { kind: 'doc', row: { id: 'p', projectId: 'other' } }
    expect([await mayOn(guest, WRITE, secret), await mayOn(guest, MANAGE, secret), await mayOn(guest, READ, elsewhere)]).toEqual([OK, FORBIDDEN, FORBIDDEN])
    await unshare(owner, project, guest)
    expect(await mayOn(guest, READ, secret)).toBe(FORBIDDEN)
  })

  it('lets no manager reach restricted children by sharing their parent with themselves or their group', async () => {
    const [own, other] = [await createGroup('Own'), await createGroup('Other')]
    await place(recruiter, own, recruiter)
    expect([await share(recruiter, project, recruiter, 'reader'), await share(recruiter, project, own, 'reader')]).toEqual([FORBIDDEN, FORBIDDEN])
    expect([await share(recruiter, project, other, 'reader'), await place(recruiter, other, recruiter)]).toEqual([OK, FORBIDDEN])
    expect(await mayOn(recruiter, READ, secret)).toBe(FORBIDDEN)
  })

  it('lets only its members and owners change a group that has shares', async () => {
    const group = await createGroup()
    await place(recruiter, group, guest)
    await share(owner, open, group, 'manager')
    const tryAll = async person => new Set([
      await place(person, group, guest),
      await outcomeOf(store.removeFromGroup({ ...by(person), groupId: group.id, userId: guest.userId })),
      await outcomeOf(store.renameGroup({ ...by(person), groupId: group.id, name: 'Art' })),
      await outcomeOf(store.deleteGroup({ ...by(person), groupId: group.id })),
    ])
    expect(await tryAll(recruiter)).toEqual(new Set([FORBIDDEN]))
    await place(owner, group, recruiter)
    for (const person of [owner, recruiter]) expect(await tryAll(await keyOf(person, [READ, MANAGE]))).toEqual(new Set([FORBIDDEN]))
    expect(await tryAll(recruiter)).toEqual(new Set([OK]))
  })

  it('gives nothing on a row that names another workspace', async () => {
    await share(owner, open, guest, 'reader')
    for (const person of [owner, guest]) {
      const readIn = home => mayOn(person, READ, { kind: 'doc', row: { id: 'open', workspaceId: home } })
      expect([await readIn(workspaceId), await readIn(guest.workspaceId), await readIn(null)]).toEqual([OK, FORBIDDEN, FORBIDDEN])
    }
  })

  it('refuses an unknown kind or role, and an id that could not be told from another', async () => {
    const withId = id => ({ kind: 'doc', row: { id } })
    expect(new Set([
      await share(owner, { kind: 'constructor', row: { id: 'a' } }, guest, 'reader'),
      await share(owner, open, guest, 'writer'),
      await share(owner, withId('a\nsecret'), guest, 'reader'),
      await share(owner, withId(''), guest, 'reader'),
      await share(owner, withId('a'.repeat(129)), guest, 'reader'),
      await outcomeOf(create(owner, withId('a\nsecret'), 'reader')),
      await outcomeOf(store.dropShares({ workspaceId, kind: 'doc', recordId: 7 })),
    ])).toEqual(new Set(['ERR_INVALID_INPUT']))
    expect(await outcomeOf(create(await signUp(store), open, 'reader'))).toBe(FORBIDDEN)
  })

  it('gives nothing for a role or a permission that is no longer declared', async () => {
    const role = await store.createOwnRole({ ...by(owner), name: 'Old', permissions: [] })
    await store.changeRole({ ...by(owner), userId: guest.userId, role: role.id })
    await inStore(db => db.patch(tables.workspaces, workspaceId, { own_roles: JSON.stringify([{ ...role, permissions: ['gone', 'deployment.admin'] }]) }))
    const memberId = await memberIdOf(guest)
    await seedShares(1, () => ({ record_id: 'open', grantee_id: memberId, role: 'gone' }))

    expect([await mayOn(guest, 'gone', open), await mayOn(guest, READ, open)]).toEqual([FORBIDDEN, FORBIDDEN])
    expect(await store.resolveMember({ userId: guest.userId, workspaceId })).toMatchObject({ ownRole: { permissions: [] } })
    expect(await unshare(recruiter, open, guest)).toBe(OK)
  })

  it('keeps the greater share, and ownership, when two accounts are joined', async () => {
    const { id: role } = await store.createOwnRole({ ...by(owner), name: 'Admin', permissions: listWorkspacePermissions() })
    await store.changeRole({ ...by(owner), userId: guest.userId, role })
    const account = newAccount()
    await create(guest, secret, 'manager')
    await create(guest, { kind: 'project', row: { id: 'q' } }, 'reader')
    await store.setAccountAside({ account: guest.account, successor: account, email: guest.email })
    const successor = await join(store, owner, { account, actor: { userId: (await store.provision(account)).user.id } }, 'owner')
    await create(successor, secret, 'reader')
    await create(successor, { kind: 'project', row: { id: 'q' } }, 'writer')

    await store.answerEarlierAccount({ successor: account, isMine: true })
    expect((await readShares(guest)).batches).toMatchObject([{ role: 'manager' }])
    expect((await readShares(guest, 'project')).batches).toMatchObject([{ role: 'writer' }])
    expect(await store.getWorkspaceRole({ userId: guest.userId, workspaceId })).toBe('owner')
  })

  it('names, for each change, a subject of every cached answer that it outdates, and of no other', async () => {
    const backend = await builtInStores.find(({ id }) => id === name.toLowerCase()).open(opened.settings, workspaceOperations)
    const group = await createGroup()
    const inGroup = { groupId: group.id, userId: guest.userId }
    const role = await store.createOwnRole({ ...by(owner), name: 'Support', permissions: [] })
    const subjectsOf = async person => [person.userId, workspaceId, ...(await readShares(person)).granteeIds]

    for (const [operation, input, outdated] of [
      ['setShare', { record: open, userId: guest.userId, role: 'reader' }],
      ['setShare', { record: open, userId: guest.userId, role: 'manager' }],
      ['removeShare', { record: open, userId: guest.userId }],
      ['shareWithCreator', { ...by(guest), kind: 'doc', recordId: 'new', role: 'reader' }],
      ['dropShares', { kind: 'doc', recordId: 'new' }],
      ['addToGroup', inGroup],
      ['setShare', { record: open, groupId: group.id, role: 'reader' }],
      ['removeShare', { record: open, groupId: group.id }],
      ['removeFromGroup', inGroup],
      ['addToGroup', inGroup],
      ['deleteGroup', inGroup],
      ['changeOwnRole', { roleId: role.id, permissions: [READ] }, [true, true]],
      ['removeMember', { userId: guest.userId }],
      ['deleteWorkspace', {}, [true, true]],
    ]) {
      const cached = [await subjectsOf(guest), await subjectsOf(recruiter)]
      const { subjects } = await backend.mutate(operation, { ...by(owner), ...input })
      expect([operation, cached.map(ids => ids.some(id => subjects.includes(id)))]).toEqual([operation, outdated ?? [true, false]])
    }
  })

  it('sweeps, in batches, all that a membership or a group leaves behind and nothing else', async () => {
    const [kept, deleted, memberId] = [await createGroup('Kept'), await createGroup('Deleted'), await memberIdOf(guest)]
    for (const group of [kept, deleted]) {
      for (const person of [guest, recruiter]) await place(owner, group, person)
      await share(owner, open, group, 'reader')
    }
    await seedShares(201, () => ({ grantee_id: memberId }))
    const exported = await readAll(cursor => store.listOwnData({ actor: guest.actor, part: 'shares', cursor }))
    expect(new Set(exported.map(({ recordId }) => recordId)).size).toBe(201)
    await sweep()
    await store.removeMember({ ...by(owner), userId: guest.userId })
    await store.deleteGroup({ ...by(owner), groupId: deleted.id })
    const rowsOf = index => inStore(db => db.list(index, { equal: [workspaceId] }, 1000))

    await store.sweepShares()
    expect(await rowsOf(tables.shares.index.by_record)).toHaveLength(103)
    await sweep()
    expect(await rowsOf(tables.shares.index.by_record)).toMatchObject([{ grantee_id: kept.id }])
    expect(await rowsOf(tables.groupPlaces.index.by_workspace)).toMatchObject([{ group_id: kept.id, member_id: await memberIdOf(recruiter) }])

    await store.deleteWorkspace(by(owner))
    await store.purgeWorkspace(workspaceId)
    expect([await rowsOf(tables.shares.index.by_record), await rowsOf(tables.groupPlaces.index.by_workspace)]).toEqual([[], []])
  })

  it('allows 200 groups, and a member 100 that still exist', async () => {
    const memberId = await memberIdOf(guest)
    const groupIds = await seedGroups(199)
    await seed(tables.groupPlaces, 100, at => ({ group_id: groupIds[at], member_id: memberId }))
    const last = await createGroup()
    expect([await outcomeOf(createGroup('One more')), await place(owner, last, guest)]).toEqual(['ERR_LIMIT', 'ERR_LIMIT'])
    await store.deleteGroup({ ...by(owner), groupId: groupIds[0] })
    expect(await place(owner, last, guest)).toBe(OK)
    expect((await readShares(guest)).granteeIds).toContain(last.id)
  })

  it('allows a record 500 shares whose holders still exist', async () => {
    const groupIds = await seedGroups(499)
    await seedShares(499, at => ({ record_id: 'open', grantee_type: 'group', grantee_id: groupIds[at] }))
    expect([await share(owner, open, guest, 'reader'), await share(owner, open, recruiter, 'reader')]).toEqual([OK, 'ERR_LIMIT'])
    expect(await share(owner, open, guest, 'manager')).toBe(OK)
    await store.removeMember({ ...by(owner), userId: guest.userId })
    expect(await share(owner, open, recruiter, 'reader')).toBe(OK)
  })

  it('lists 10,000 and 20,000 shares whole, and past that says so and still opens each record', async () => {
    const [memberId, group] = [await memberIdOf(guest), await createGroup()]
    await place(owner, group, guest)
    // The Convex stand-in keeps Convex's limits on a read, but is too slow for the client's deadline.
    const readMany = () => opened.convex ? inStore(db => readMemberShares(db, { workspaceId, userId: guest.userId, kind: 'doc' })) : readShares(guest)
    const countListed = async () => new Set((await readMany()).batches.flatMap(({ recordIds }) => recordIds.split('\n'))).size
    await seedShares(10_000, () => ({ grantee_id: memberId }))
    expect(await countListed()).toBe(10_000)
    await seedShares(10_000, at => ({ record_id: `g${at}`, grantee_type: 'group', grantee_id: group.id }))
    expect(await countListed()).toBe(20_000)

    await seedShares(1, () => ({ record_id: 'secret', grantee_id: memberId }))
    expect(await readMany()).toMatchObject({ isComplete: false, batches: [] })
    const onOne = await inStore(db => readMemberSharesOn(db, { workspaceId, userId: guest.userId, record: secret }))
    expect(onOne.batches).toMatchObject([{ recordIds: 'secret' }])
  })
})
