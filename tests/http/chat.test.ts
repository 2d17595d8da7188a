import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { chatOperations } from '../../layers/chat/backend/operations'
import { builtInStores } from '../../server/auth/stores/built-in'
import { connectToSqlite } from '../../server/auth/stores/sqlite/store'
import { readAll } from '../../testing/store/context'
import { startJwtSite, STORES } from '../support/jwt-site'
import { join } from '../support/team'

const SERVICE_KEY = 'service-key-0123456789abcdef0123456789'

describe.each(STORES)('the chat on %s', (store) => {
  let site
  beforeAll(async () => void (site = await startJwtSite({ store, env: { NUXT_AUTH_SERVICE_KEYS: SERVICE_KEY } })))
  afterAll(() => site.stop())

  async function newThread(owner, id = 't1') {
    const path = `/api/workspaces/${owner.workspaceId}/threads/${id}`
    await owner.put(path, { title: id })
    return {
      path,
      post: (person, ...messages) => person.post(`${path}/messages`, { messages: messages.map(message => ({ role: 'user', content: 'Hello', ...message })) }),
      read: async () => (await readAll(async cursor => (await owner.get(`${path}/messages?${new URLSearchParams({ cursor: cursor ?? '' })}`)).body)).reverse(),
    }
  }

  async function countRows(table) {
    if (site.convex) return (await site.convex.readTable(table)).length
    if (site.postgres) return (await site.postgres.query(`SELECT 1 FROM gatehouse.${table}`)).length
    return (await connectToSqlite(site.env)).statement(`SELECT count(*) AS n FROM ${table}`).get().n
  }

  it('removes the rows of a deleted thread, and of a deleted workspace', async () => {
    const ada = await site.signIn()
    const [first, second] = [await newThread(ada), await newThread(ada, 't2')]
    for (const batch of ['a', 'b', 'c']) await first.post(ada, ...Array.from({ length: 20 }, (_, at) => ({ id: batch + at })))
    await second.post(ada, { id: 'kept' })

    await ada.delete(first.path)
    expect((await first.post(ada, { id: 'late' })).status).toBe(404)
    await expect.poll(() => Promise.all([countRows('chat_threads'), countRows('chat_messages')])).toEqual([1, 1])
    await ada.delete(`/api/workspaces/${ada.workspaceId}`)
    await expect.poll(() => Promise.all([countRows('chat_threads'), countRows('chat_messages')])).toEqual([0, 0])
  })

  it('has the maintenance route remove a thread whose purge never began, and no other', async () => {
    const ada = await site.signIn()
    const [doomed, kept] = [await newThread(ada), await newThread(ada, 't2')]
    await Promise.all([doomed.post(ada, { id: 'gone' }), kept.post(ada, { id: 'kept' })])
    const backend = await builtInStores.find(({ id }) => id === store).open(site.env, chatOperations)
    await backend.mutate('deleteThread', { actor: { userId: ada.userId }, workspaceId: ada.workspaceId, threadId: 't1' })

    const { body } = await site.anonymous.get('/api/internal/maintenance', { authorization: `Bearer ${SERVICE_KEY}` })
    expect(body).toEqual({ isDone: true, jobs: { 'erased-users': 'done', 'deleted-workspaces': 'done', 'change-log': 'done', 'expired-entries': 'done', 'ended-shares': 'done', 'deleted-threads': 'done' } })
    expect([await countRows('chat_threads'), await countRows('chat_messages')]).toEqual([1, 1])
    expect(await kept.read()).toMatchObject([{ id: 'kept' }])
  })

  it('loses nothing when two people post at once, and names each author from the credential', async () => {
    const ada = await site.signIn({ name: 'Ada' })
    const bob = await join(ada, await site.signIn({ name: 'Bob' }), 'editor')
    const thread = await newThread(ada)
    const posts = Array.from({ length: 30 }, (_, at) => at % 2 ? [ada, `Ada-${at}`] : [bob, `Bob-${at}`])
    await Promise.all(posts.map(([person, id]) => thread.post(person, { id, author: { userId: ada.userId, name: 'Forged' } })))
    expect((await thread.read()).map(({ id, author }) => `${author.name} ${id}`).sort()).toEqual(posts.map(([, id]) => `${id.slice(0, 3)} ${id}`).sort())
  })

  it('lets only its author finish a reply, and nobody rewrite a finished one', async () => {
    const ada = await site.signIn()
    const bob = await join(ada, await site.signIn(), 'owner')
    const thread = await newThread(ada)
    const reply = (person, content, status) => thread.post(person, { id: 'r1', role: 'assistant', content, status })
    await reply(ada, 'One', 'streaming')
    await reply(bob, 'One by Bob', 'complete')
    await reply(ada, 'One two', 'complete')
    await reply(ada, 'One two, rewritten', 'streaming')
    expect(await thread.read()).toMatchObject([{ content: 'One two', status: 'complete' }])
  })

  it('keeps 256 KB of any text whole, and refuses a byte more', async () => {
    const ada = await site.signIn()
    const thread = await newThread(ada)
    const contents = ['🦀'.repeat(65_536), `a${'\0'.repeat(262_142)}z`]
    for (const [at, content] of contents.entries()) expect((await thread.post(ada, { id: `m${at}`, content })).status).toBe(200)
    expect((await thread.post(ada, { id: 'big', content: `${contents[0]}!` })).status).toBe(413)
    expect((await thread.read()).map(({ content }, at) => content === contents[at])).toEqual([true, true])
  })

  it('keeps threads of one id apart by workspace, pages them by last change, and asks policies about each', async () => {
    const [ada, bob] = [await site.signIn(), await site.signIn()]
    const [first] = [await newThread(ada), await newThread(ada, 't2'), await newThread(ada, 't3')]
    const bobs = await newThread(bob)
    await new Promise(resolve => setTimeout(resolve, 2))
    await first.post(ada, { id: 'private' })
    expect(await bobs.read()).toEqual([])
    await bob.delete(bobs.path)

    const threads = await readAll(async cursor => (await ada.get(`/api/workspaces/${ada.workspaceId}/threads?${new URLSearchParams({ limit: 2, cursor: cursor ?? '' })}`)).body)
    expect(threads.map(({ id }) => id)).toEqual(['t1', 't3', 't2'])
    expect((await ada.put(`/api/workspaces/${ada.workspaceId}/threads/locked`, { title: 'No' })).body.data.deniedBy).toBe('probe-policy')
  })
})
