import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { groups, shares } from '../../domain/tables'
import { listWithin } from '../../layers/chat/backend/listing'
import { chatOperations } from '../../layers/chat/backend/operations'
import { threads } from '../../layers/chat/backend/tables'
import { bindOperations } from '../../server/auth/stores/backend'
import { builtInStores } from '../../server/auth/stores/built-in'
import { installAccess } from '../../shared/access'
import { matchesCondition } from '../../shared/access/matches'
import { MAX_SHARES_PER_RECORD } from '../../shared/sharing'
import { addMember, outcomeOf, readAll, readLog, signUp, withKey } from '../../testing/store/context'
import probeAccess from '../fixtures/probe/gatehouse.access'
import { STORE_OPENERS } from './open'
import { seedRows } from './seed'

const [OK, FORBIDDEN] = ['ok', 'ERR_FORBIDDEN']
const MESSAGE = { role: 'user', content: 'Hello', status: 'complete', model: null, problem: null, createdAt: 1 }

// No route's guard runs here, so each refusal is the write's own.
describe.each(STORE_OPENERS)('private threads on %s', (name, openStore) => {
  let opened, store, chat, workspaceId, owner, author, editor, guest

  beforeAll(async () => {
    installAccess(probeAccess)
    opened = await openStore()
    store = opened.store
    const { open } = builtInStores.find(({ id }) => name.toLowerCase().includes(id))
    chat = bindOperations(chatOperations, await open(opened.settings, chatOperations))
  })
  afterAll(() => opened?.close())
  beforeEach(async () => {
    owner = await signUp(store)
    workspaceId = owner.workspaceId
    author = await addMember(store, owner, 'editor')
    editor = await addMember(store, owner, 'editor')
    guest = await addMember(store, owner, 'guest')
  })

  const by = ({ actor }, threadId = 't') => ({ actor, workspaceId, threadId })
  const create = (person, title = 'Plans') => outcomeOf(chat.createThread({ ...by(person), title }))
  const setPrivacy = (person, restricted, title) => outcomeOf(chat.setPrivacy({ ...by(person), restricted, title }))
  const rename = person => outcomeOf(chat.renameThread({ ...by(person), title: 'Renamed' }))
  const post = (person, id = person.userId, threadId) => outcomeOf(chat.saveMessages({ ...by(person, threadId), messages: [{ ...MESSAGE, id }] }))
  const remove = person => outcomeOf(chat.deleteThread(by(person)))
  const find = async () => (await chat.findThreads({ workspaceId, threadIds: ['t'] }))[0]
  const record = restricted => ({ kind: 'thread', row: { id: 't', restricted } })
  const share = (person, { userId }, role, restricted = true) => store.setShare({ ...by(person), record: record(restricted), userId, role })
  const unshare = (person, { userId }) => store.removeShare({ ...by(person), record: record(true), userId })
  const listShares = async () => (await store.listShares({ workspaceId, kind: 'thread', recordId: 't' })).map(({ userId, role }) => [userId, role])
  const tryWrites = async person => new Set([await create(person), await rename(person), await post(person)])

  function seedThreads(count, rowAt) {
    const row = { workspace_id: workspaceId, title: 'Seeded', author_user_id: null, restricted: null, deleted_at: null, created_at: 1, updated_at: 1 }
    return seedRows(opened, threads, count, at => ({ ...row, ...rowAt(at) }))
  }

  it('are made by their author or by someone who could share them, who then manages them', async () => {
    await create(author)
    const recruiter = await addMember(store, owner, 'recruiter')
    const key = await withKey(store, author, workspaceId, ['workspace.read', 'workspace.write'])
    await share(owner, guest, 'writer', false)
    for (const person of [editor, guest, recruiter, key]) expect(await setPrivacy(person, true, 'Mine')).toBe(FORBIDDEN)
    expect(await find()).toMatchObject({ title: 'Plans', restricted: false, authorId: author.userId })

    expect([await setPrivacy(author, true), await setPrivacy(author, true)]).toEqual([OK, OK])
    expect(await listShares()).toEqual(expect.arrayContaining([[guest.userId, 'writer'], [author.userId, 'manager']]))
    expect([await setPrivacy(owner, false), await setPrivacy(guest, false), await setPrivacy(author, false)]).toEqual([FORBIDDEN, FORBIDDEN, OK])
    expect([await post(editor), await setPrivacy(owner, true), await post(editor), await post(owner)]).toEqual([OK, OK, FORBIDDEN, OK])

    const log = await readLog(store, workspaceId, /thread/)
    expect(log.map(({ action }) => action)).toEqual(['app.thread.made_private', 'app.thread.made_open', 'app.thread.made_private'])
    expect(JSON.stringify(await readLog(store, workspaceId, /./))).not.toContain('Plans')
  })

  it('take writes only through a share that still stands, even from their author', async () => {
    expect([await setPrivacy(guest, true, 'Plans'), await setPrivacy(author, true), await setPrivacy(author, true, 'Plans')]).toEqual([FORBIDDEN, 'ERR_NOT_FOUND', OK])
    await share(author, guest, 'reader')
    for (const person of [owner, editor, guest]) expect(await tryWrites(person)).toEqual(new Set([FORBIDDEN]))
    await share(author, guest, 'writer')
    expect(await tryWrites(guest)).toEqual(new Set([OK]))
    await unshare(author, guest)
    expect(await tryWrites(guest)).toEqual(new Set([FORBIDDEN]))

    await share(owner, owner, 'manager')
    await share(owner, author, 'writer')
    expect([await setPrivacy(author, true), await setPrivacy(author, false)]).toEqual([FORBIDDEN, FORBIDDEN])
    await unshare(owner, author)
    expect([await setPrivacy(author, true, 'Again'), await post(author), await listShares()]).toEqual([FORBIDDEN, FORBIDDEN, [[owner.userId, 'manager']]])
  })

  it('stay open if the share with their manager cannot be written', async () => {
    await create(author)
    const groupIds = await seedRows(opened, groups, MAX_SHARES_PER_RECORD, at => ({ workspace_id: workspaceId, name: `G${at}`, created_at: 1 }))
    const row = { workspace_id: workspaceId, kind: 'thread', record_id: 't', grantee_type: 'group', role: 'reader', created_at: 1 }
    await seedRows(opened, shares, MAX_SHARES_PER_RECORD, at => ({ ...row, grantee_id: groupIds[at] }))
    expect([await setPrivacy(author, true), (await find()).restricted]).toEqual(['ERR_LIMIT', false])
  })

  it('are deleted by a manager only, and leave no share to the next thread with their id', async () => {
    await create(author)
    await share(owner, guest, 'writer', false)
    expect(await remove(guest)).toBe(FORBIDDEN)
    await setPrivacy(author, true)
    await share(author, editor, 'writer')
    expect([await remove(editor), await remove(owner), await remove(author), await remove(author)]).toEqual([FORBIDDEN, FORBIDDEN, OK, OK])
    expect(await listShares()).toEqual([])

    // As a request would that had loaded the thread just before.
    await share(owner, guest, 'writer', false)
    expect([await create(guest), await setPrivacy(editor, true, 'New')]).toEqual([FORBIDDEN, OK])
    expect(await listShares()).toEqual([[editor.userId, 'manager']])
  })

  it('lose their shares when an erasure empties them, unless a newer thread has the id', async () => {
    const purge = async ({ userId }) => {
      while (!(await chat.purgeMessagesBy(userId)).isDone);
    }
    await create(author)
    await post(author)
    await remove(author)
    await setPrivacy(editor, true, 'Newer')
    await post(editor)
    await chat.createThread({ ...by(editor, 'other'), title: 'Other' })
    await post(editor, 'm', 'other')
    await purge(author)
    expect(await listShares()).toEqual([[editor.userId, 'manager']])
    await purge(editor)
    expect([await chat.findThreads({ workspaceId, threadIds: ['t', 'other'] }), await listShares()]).toEqual([[], []])
  })

  it('count the writer of the first message as the author of an older thread', async () => {
    await seedThreads(1, () => ({ key: 't' }))
    expect(await setPrivacy(author, true)).toBe(FORBIDDEN)
    await post(author)
    await post(editor)
    expect([await setPrivacy(editor, true), await setPrivacy(author, true)]).toEqual([FORBIDDEN, OK])
  })

  it('leave each page of a list full and in order, however many are hidden', async () => {
    // Seven share each time, and nineteen in twenty are private.
    const count = opened.convex ? 700 : 4000
    const rows = Array.from({ length: count }, (_, at) => ({ key: `t${at}`, updated_at: Math.floor(at / 7), restricted: at % 20 === 0 ? null : 1 }))
    await seedThreads(count, at => rows[at])
    const newestFirst = rows.toSorted((a, b) => b.updated_at - a.updated_at || (a.key < b.key ? 1 : -1))
      .map(row => ({ id: row.key, workspaceId, restricted: row.restricted === 1, updatedAt: row.updated_at }))
    const sharing = isShared => ({ id: { $in: [...rows.filter((_, at) => isShared(at)).map(({ key }) => key), 'deleted'] } })
    const isOpen = { restricted: { $in: [false, 0, null] } }
    let rowsRead = 0
    const source = {
      list: request => (rowsRead += request.limit, chat.listThreads({ workspaceId, ...request })),
      find: threadIds => (rowsRead += threadIds.length, chat.findThreads({ workspaceId, threadIds })),
    }

    for (const [who, granted, policy = {}, maxRowsRead = Infinity] of [
      ['a viewer', isOpen, {}, count / 10],
      ['a guest with nothing', { $or: [] }, {}, 0],
      ['a guest with three old threads', sharing(at => at < 3), {}, 100],
      ['a guest with many', sharing(at => at % 9 === 0)],
      ['a guest with many old ones', sharing(at => at < 45)],
      ['a member with some', { $or: [isOpen, sharing(at => at % 50 < 2)] }],
      ['a member under a policy', { $or: [isOpen, sharing(at => at % 3 === 0)] }, { updatedAt: { $lt: 20 } }],
    ]) {
      const where = { $and: [{ workspaceId }, granted, policy] }
      const allows = thread => matchesCondition(where, thread)
      rowsRead = 0
      const listed = await readAll(async (cursor) => {
        const page = await listWithin(source, { where, allows }, { cursor, limit: 30 })
        if (page.cursor) expect([who, page.items.length, page.cursor.split('.')[1]]).toEqual([who, 30, page.items.at(-1).id])
        return page
      })
      expect([who, listed.map(({ id }) => id)]).toEqual([who, newestFirst.filter(allows).map(({ id }) => id)])
      expect(rowsRead, who).toBeLessThanOrEqual(maxRowsRead)
    }
  })
})
