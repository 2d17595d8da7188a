import { ConvexHttpClient } from 'convex/browser'
import { makeFunctionReference } from 'convex/server'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { shares } from '../../domain/tables'
import { threads } from '../../layers/chat/backend/tables'
import { connectToConvex } from '../../server/auth/stores/convex/backend'
import { readAll } from '../../testing/store/context'
import { seedRows } from '../store/seed'
import { startJwtSite } from '../support/jwt-site'
import { join, keyOf, openStoreOf } from '../support/team'

const TITLE = 'Layoffs in March'
const TEXT = 'Tell nobody yet'
const SECRET = new RegExp(`${TITLE}|${TEXT}`)
const latestThreads = makeFunctionReference('chat:latestThreads')

// The rules are tested on every store in tests/store/threads.test.ts. Convex adds a live query, and limits on reads.
let site
beforeAll(async () => void (site = await startJwtSite({ store: 'convex', isDirect: true })))
afterAll(() => site.stop())

async function newTeam(...roles) {
  const owner = await site.signIn()
  const members = []
  for (const role of roles) members.push(await join(owner, await site.signIn(), role))
  const { workspaceId } = owner
  const base = `/api/workspaces/${workspaceId}`

  async function connect(person) {
    const { token } = (await person.post('/api/auth/token', { providerId: 'convex' }, { 'x-workspace-id': workspaceId })).body
    const client = new ConvexHttpClient(site.convex.url, { auth: token, logger: false })
    return () => client.query(latestThreads, { workspaceId })
  }
  const listed = async person => (await person.get(`${base}/threads`)).body.items.map(({ id }) => id)
  return { owner, members, base, thread: `${base}/threads/secret`, sharesPath: `${base}/shares/thread/secret`, connect, listed }
}

const say = (person, thread, id, content = TEXT) => person.post(`${thread}/messages`, { messages: [{ id, role: 'user', content }] })

async function startPrivate(person, thread) {
  expect((await person.put(`${thread}/privacy`, { restricted: true, title: TITLE })).body).toMatchObject({ title: TITLE, restricted: true })
  await say(person, thread, 'm1')
}

it('shows a private thread to nobody else, by any way in', async () => {
  const { owner, members: [ada, editor], base, thread, sharesPath, connect, listed } = await newTeam('editor', 'editor')
  await ada.put(`${base}/threads/open`, { title: 'Open' })
  await startPrivate(ada, thread)
  const key = await keyOf(site, owner, ['workspace.read', 'workspace.write', 'users.manage'])

  for (const caller of [owner, editor, key]) {
    const answers = [
      await caller.get(thread),
      await caller.get(`${thread}/messages`),
      await caller.put(thread, { title: 'Mine' }),
      await caller.patch(thread, { title: 'Mine' }),
      await caller.put(`${thread}/privacy`, { restricted: false }),
      await caller.put(`${thread}/privacy`, { restricted: true, title: 'Mine' }),
      await say(caller, thread, 'm2', 'Let me in'),
      await caller.delete(thread),
    ]
    expect(answers.map(({ status, text }) => [status, SECRET.test(text)])).toEqual(answers.map(() => [403, false]))
    expect([await listed(caller), (await (await connect(caller))()).items.map(({ id }) => id)]).toEqual([['open'], ['open']])
  }
  for (const answer of [
    await owner.get(`${base}/audit`),
    await owner.get(`${base}/audit.csv`),
    await owner.get(sharesPath),
    await owner.get(`${base}/inspection?userId=${ada.userId}&permission=workspace.read&kind=thread&id=secret`),
    await owner.get('/api/account/export'),
    await owner.page(`/w/${owner.workspaceId}?thread=secret`),
  ]) expect([answer.status, SECRET.test(answer.text)]).toEqual([200, false])

  expect([await listed(ada), (await ada.get(`${thread}/messages`)).body.items.length]).toEqual([['secret', 'open'], 1])
  const adasKey = await keyOf(site, ada, ['workspace.read', 'workspace.write'], owner)
  expect([(await adasKey.get(thread)).body.title, (await adasKey.put(`${thread}/privacy`, { restricted: false })).status]).toEqual([TITLE, 403])

  await ada.put(`${thread}/privacy`, { restricted: false })
  expect(await listed(editor)).toEqual(['secret', 'open'])
})

it('answers a sign-in provider\'s own token by the same rules', async () => {
  const { owner, members: [ada], base, thread } = await newTeam('editor')
  await ada.put(`${base}/threads/open`, { title: 'Open' })
  await startPrivate(ada, thread)
  const issuer = 'https://provider.test'
  site.convex.setVariables({ GATEHOUSE_TRUSTED_PROVIDER: 'jwt', GATEHOUSE_TRUSTED_PROVIDER_ISSUER: issuer })
  for (const [{ sub: subject }, ids] of [[owner, ['open']], [ada, ['secret', 'open']]]) {
    const { items } = await connectToConvex(site.env).actingAs({ issuer, subject }).query(latestThreads, { workspaceId: owner.workspaceId })
    expect(items.map(({ id }) => id)).toEqual(ids)
  }
})

it('gives a guest what is shared with them or their group, until that ends', async () => {
  const { owner, members: [ada, guest], base, thread, sharesPath, connect, listed } = await newTeam('editor', 'guest')
  await ada.put(`${base}/threads/open`, { title: 'Open' })
  await startPrivate(ada, thread)
  expect([await listed(guest), (await guest.get(`${base}/threads/open`)).status]).toEqual([[], 403])

  await ada.put(sharesPath, { userId: guest.userId, role: 'writer' })
  // One token throughout, since a share must end before its token does.
  const readLive = await connect(guest)
  async function expectToSee(isSeen) {
    const ids = isSeen ? ['secret'] : []
    const exported = (await guest.get('/api/account/export')).body.app.chatMessages
    expect([await listed(guest), (await readLive()).items.map(({ id }) => id), exported.map(({ threadId }) => threadId)]).toEqual([ids, ids, ids])
    expect((await guest.get(`${thread}/messages`)).status).toBe(isSeen ? 200 : 403)
  }
  expect([(await say(guest, thread, 'm2')).status, (await guest.delete(thread)).status]).toEqual([200, 403])
  expect((await guest.put(`${base}/threads/new`, { title: 'New' })).status).toBe(403)
  expect((await guest.get(thread)).body.access).toMatchObject({ writing: { allowed: true }, mayShare: false, mayDelete: false, maySetPrivacy: false })
  await expectToSee(true)
  await ada.delete(`${sharesPath}?userId=${guest.userId}`)
  await expectToSee(false)

  const group = (await owner.post(`${base}/groups`, { name: 'Counsel' })).body
  const place = `${base}/groups/${group.id}/members/${guest.userId}`
  await owner.put(place)
  await ada.put(sharesPath, { groupId: group.id, role: 'reader' })
  await expectToSee(true)
  expect((await say(guest, thread, 'm3')).status).toBe(403)
  await owner.delete(place)
  await expectToSee(false)

  await owner.put(place)
  await ada.delete(thread)
  await startPrivate(ada, thread)
  await expectToSee(false)
})

it('leaves a private thread out of the export of someone whose role still reads the workspace', async () => {
  const { members: [ada, bob], thread } = await newTeam('editor', 'editor')
  await ada.put(thread, { title: TITLE })
  await say(bob, thread, 'm1')
  expect((await bob.get('/api/account/export')).text).toMatch(SECRET)
  await ada.put(`${thread}/privacy`, { restricted: true })
  expect((await bob.get('/api/account/export')).text).not.toMatch(SECRET)
})

it('holds threads to the workspace\'s policies, shares or not', async () => {
  const { owner, members: [ada], base, thread } = await newTeam('editor')
  await startPrivate(ada, thread)
  await owner.put(`${base}/policies/read-only`, { enabled: true })
  expect((await ada.put(`${thread}/privacy`, { restricted: false })).body.data.deniedBy).toBe('read-only')
  expect((await ada.get(thread)).body.access).toMatchObject({ writing: { deniedBy: 'read-only' }, mayDelete: false, maySetPrivacy: false })

  await owner.put(`${base}/policies/read-only`, { enabled: false })
  await owner.put(`${base}/policies/verified-email`, { enabled: true })
  const unverified = await site.signIn({ sub: ada.sub, email_verified: false })
  for (const path of [`${base}/threads`, thread]) expect((await unverified.get(path)).body.data.deniedBy).toBe('verified-email')
  expect((await unverified.page(`/w/${owner.workspaceId}`)).status).toBe(403)
})

it('lists a guest\'s few shares among thousands of threads', async () => {
  const { owner: { workspaceId }, members: [guest, collector], base, connect, listed } = await newTeam('guest', 'guest')
  const row = { workspace_id: workspaceId, title: 'Seeded', deleted_at: null, created_at: 1 }
  await seedRows(site, threads, 3000, at => ({ ...row, key: `t${at}`, updated_at: at, restricted: at % 2 ? 1 : null }))
  const store = await openStoreOf(site)
  for (const [{ userId }, count] of [[guest, 3], [collector, 60]]) {
    const { granteeIds: [memberId] } = await store.readMemberShares({ workspaceId, userId, kind: 'thread' })
    const share = { workspace_id: workspaceId, kind: 'thread', grantee_type: 'member', grantee_id: memberId, role: 'reader', created_at: 1 }
    await seedRows(site, shares, count, at => ({ ...share, record_id: `t${at}` }))
  }

  expect(await listed(guest)).toEqual(['t2', 't1', 't0'])
  expect(await (await connect(guest))()).toEqual((await guest.get(`${base}/threads`)).body)
  const all = await readAll(async cursor => (await collector.get(`${base}/threads?${new URLSearchParams({ cursor: cursor ?? '' })}`)).body)
  expect(all.map(({ id }) => id)).toEqual(Array.from({ length: 60 }, (_, at) => `t${59 - at}`))
  expect((await guest.get(`${base}/threads?cursor=nonsense`)).status).toBe(400)
})
