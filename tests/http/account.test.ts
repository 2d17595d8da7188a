import { expect, it, onTestFinished } from 'vitest'
import { dispatch } from '../../cli/dispatch'
import { callerOf } from '../support/api'
import { listTablesMatching } from '../support/dump'
import { startJwtSite, STORES } from '../support/jwt-site'
import { newAccount, signUpByApi } from '../support/local-account'
import { startPostgres } from '../support/postgres'
import { startServer } from '../support/server'
import { join, keyOf } from '../support/team'

const HERS = /zenobia|xylander/i
const ZENOBIA = { name: 'Zenobia Xylander', email: 'zenobia@example.test' }

async function say(person, workspaceId, id, content) {
  await person.put(`/api/workspaces/${workspaceId}/threads/t1`, { title: 'Thread' })
  await person.post(`/api/workspaces/${workspaceId}/threads/t1/messages`, { messages: [{ id, role: 'user', content }] })
}

it.each(STORES)('exports an account, erases it and lets the person start again, on %s', async (store) => {
  const site = await startJwtSite({ store })
  onTestFinished(site.stop)
  const [zenobia, bob, cleo] = [await site.signIn({ sub: ZENOBIA.email, ...ZENOBIA }), await site.signIn(), await site.signIn()]
  await Promise.all([join(bob, zenobia, 'editor'), join(cleo, zenobia, 'editor'), join(zenobia, bob, 'viewer')])
  await say(bob, bob.workspaceId, 'm1', 'Welcome')
  await say(zenobia, bob.workspaceId, 'm2', 'I am Zenobia')
  await say(zenobia, cleo.workspaceId, 'm3', 'Zenobia was here')
  await cleo.delete(`/api/workspaces/${cleo.workspaceId}/members/${zenobia.userId}`)
  const key = await keyOf(site, zenobia, ['workspace.read'])

  const exported = await zenobia.get('/api/account/export')
  expect(exported.headers.get('content-disposition')).toBe('attachment; filename="account.json"')
  expect(exported.body).toMatchObject({
    format: 'gatehouse-account',
    version: 1,
    user: { email: ZENOBIA.email, displayName: ZENOBIA.name },
    apiKeys: [{ id: key.id }],
    app: { chatMessages: [{ workspaceId: bob.workspaceId, content: 'I am Zenobia' }] },
  })
  expect(exported.body.activity.map(({ action }) => action)).toContain('api_key.created')
  for (const foreign of [bob.email, cleo.email, key.key, 'hash']) expect(exported.text).not.toContain(foreign)

  const refused = await zenobia.delete('/api/account')
  expect(refused.body.data).toEqual({ code: 'ERR_LAST_OWNER', workspaces: [{ id: zenobia.workspaceId, name: 'Zenobia\'s workspace' }] })
  await zenobia.delete(`/api/workspaces/${zenobia.workspaceId}/members/${bob.userId}`)
  expect((await zenobia.delete('/api/account')).status).toBe(200)

  expect([(await zenobia.get('/api/workspaces')).status, (await key.get(`/api/workspaces/${zenobia.workspaceId}`)).status]).toEqual([401, 401])
  await expect.poll(() => listTablesMatching(HERS, site.env, site.convex), { timeout: 10_000 }).toEqual([])
  expect((await bob.get(`/api/workspaces/${bob.workspaceId}/threads/t1/messages`)).body.items.map(({ id }) => id)).toEqual(['m1'])
  expect((await zenobia.page('/w')).text).toMatch(/Your account was erased.*Start a new account/s)

  expect((await zenobia.post('/api/account')).status).toBe(200)
  expect((await zenobia.get('/api/auth/session')).body.session.user.id).not.toBe(zenobia.userId)
})

it.each(['sqlite', 'postgres'])('erases the local provider\'s own rows on %s, also from the command line', async (store) => {
  const postgres = store === 'postgres' ? await startPostgres() : undefined
  const server = await startServer({ env: postgres?.env })
  onTestFinished(() => server.stop().then(postgres?.close))
  const account = { ...newAccount(), ...ZENOBIA }
  const command = (...args) => dispatch(['erase', ...args], { rootDir: server.directory, realEnv: server.env })

  for (const erase of [person => person.delete('/api/account'), person => command(person.userId, '--yes')]) {
    const zenobia = await signUpByApi(server, account)
    await callerOf(server).post('/api/auth/local/request-password-reset', { email: account.email })
    await expect(command(zenobia.userId)).rejects.toThrow('Add --yes')
    await erase(zenobia)
    await expect.poll(async () => (await zenobia.get('/api/workspaces')).status).toBe(401)
    expect((await callerOf(server).post('/api/auth/local/sign-in/email', account)).status).toBe(401)
    expect(await listTablesMatching(HERS, server.env)).toEqual([])
  }
})
