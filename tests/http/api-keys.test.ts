import { createHash } from 'node:crypto'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { createApiKeySecret } from '../../server/auth/session/api-key'
import { startClerkSite } from '../stand-ins/clerk/site'
import { startSmtpServer } from '../stand-ins/smtp'
import { callerOf, signedInCaller } from '../support/api'
import { startJwtSite } from '../support/jwt-site'
import { signUpByApi } from '../support/local-account'
import { startServer } from '../support/server'
import { grantTo, join, keyOf, openStoreOf } from '../support/team'

const SERVICE_KEYS = ['old-service-key-0123456789abcdef01234', 'new-service-key-0123456789abcdef01234']

let site, smtp, admin
beforeAll(async () => {
  smtp = await startSmtpServer()
  site = await startJwtSite({ store: 'convex', env: { ...smtp.env, NUXT_AUTH_SERVICE_KEYS: SERVICE_KEYS.join(' , '), NUXT_AUTH_TRUSTED_PROXIES: '127.0.0.1' } })
  admin = await grantTo(site, await site.signIn(), 'deployment.admin')
})
afterAll(() => Promise.all([site.stop(), smtp.close()]))

const write = async caller => (await caller.post('/api/probe/write')).status

describe('an API key', () => {
  it('is shown once, stored as SHA-256, and works in either header', async () => {
    const ada = await site.signIn()
    const { key, id, expiresAt } = await keyOf(site, ada, ['workspace.read'], { expiresInDays: 90 })
    expect(key).toMatch(/^gate_live_[\w-]{32}$/)
    expect(Math.round((Date.parse(expiresAt) - Date.now()) / 86_400_000)).toBe(90)
    expect((await site.convex.readTable('api_keys')).find(({ _id }) => _id === id).key_hash).toBe(createHash('sha256').update(key).digest('hex'))

    for (const headers of [{ 'x-api-key': key }, { authorization: `Bearer ${key}` }]) {
      expect((await site.anonymous.get('/api/auth/session', headers)).body.session).toMatchObject({ user: { id: ada.userId }, apiKey: { id, scopes: ['workspace.read'] } })
    }
    const list = () => ada.get(`/api/workspaces/${ada.workspaceId}/api-keys`)
    await expect.poll(async () => (await list()).body.items[0].lastUsedAt).not.toBeNull()
    expect((await list()).text).not.toContain(key)
    expect(site.convex.calls.filter(({ operation }) => operation === 'recordApiKeyUse')).toHaveLength(1)
  })

  it('is held to its scopes, its workspace and the filters, and has no power over the deployment', async () => {
    const other = (await admin.post('/api/workspaces', { name: 'Other' })).body
    const reader = await keyOf(site, admin, ['workspace.read'], { expiresInDays: null })
    expect((await reader.post('/api/probe/write')).body.data.deniedBy).toBe('scope')
    expect((await reader.get('/api/admin/users')).body.data.deniedBy).toBe('scope')
    expect([(await reader.get(`/api/workspaces/${other.id}`)).status, (await reader.get('/api/auth/session', { 'x-workspace-id': other.id })).status]).toEqual([403, 403])
    expect((await reader.get('/api/workspaces')).body.items.map(({ id }) => id)).toEqual([admin.workspaceId])
    expect((await reader.delete(`/api/workspaces/${admin.workspaceId}/members/${admin.userId}`)).status).toBe(403)
    expect((await (await keyOf(site, admin, ['workspace.write'])).post('/api/probe/write?id=locked')).body.data.deniedBy).toBe('probe-policy')
  })

  it.each([{ scopes: [] }, { scopes: ['deployment.admin'] }, { expiresInDays: 0 }, { expiresInDays: 1.5 }, { expiresInDays: undefined }, { name: ' ' }])('is not made from %o', async (fault) => {
    expect((await admin.post(`/api/workspaces/${admin.workspaceId}/api-keys`, { name: 'Agent', scopes: ['workspace.read'], expiresInDays: 30, ...fault })).status).toBe(400)
  })

  it.each([
    ['demotion', 403, ({ ada, member }) => ada.patch(member, { role: 'viewer' })],
    ['removal', 401, ({ ada, member }) => ada.delete(member)],
    ['suspension', 403, ({ bob }) => admin.put(`/api/admin/users/${bob.userId}/suspension`)],
    ['revocation', 401, ({ ada, key }) => ada.delete(`/api/workspaces/${ada.workspaceId}/api-keys/${key.id}`)],
    ['the deletion of its workspace', 401, ({ ada }) => ada.delete(`/api/workspaces/${ada.workspaceId}`)],
  ])('feels %s on its next request', async (_change, status, change) => {
    const ada = await site.signIn()
    const bob = await join(ada, await site.signIn(), 'editor')
    const key = await keyOf(site, bob, ['workspace.write'], { workspaceId: ada.workspaceId })
    expect([await write(key), await write(key)]).toEqual([200, 200])
    await change({ ada, bob, key, member: `/api/workspaces/${ada.workspaceId}/members/${bob.userId}` })
    expect(await write(key)).toBe(status)
  })

  it('is 401 once expired or if bad, even beside a good cookie, and bad ones are throttled alone', async () => {
    const ada = await site.signIn()
    const { key: expired, ...stored } = createApiKeySecret()
    await (await openStoreOf(site)).createApiKey({ actor: { userId: ada.userId }, workspaceId: ada.workspaceId, name: 'Old', scopes: ['workspace.read'], lifeMs: -1, ...stored })
    const browser = callerOf(site, { 'cookie': `token=${ada.token}`, 'x-forwarded-for': '203.0.113.9' })
    const statuses = []
    for (let attempt = 0; attempt < 21; attempt++) {
      statuses.push((await browser.get('/api/auth/session', { 'x-api-key': [expired, '', 'junk', createApiKeySecret().key, SERVICE_KEYS[0]][attempt % 5] })).status)
    }
    expect(statuses).toEqual([...Array(20).fill(401), 429])
    expect((await browser.get('/api/workspaces', { 'x-api-key': (await keyOf(site, ada, ['workspace.read'])).key })).status).toBe(200)
  })

  it('is listed for its maker, and for users.manage', async () => {
    const ada = await site.signIn()
    const bob = await join(ada, await site.signIn(), 'viewer')
    const keys = [await keyOf(site, bob, ['workspace.read'], ada), await keyOf(site, ada, ['workspace.read'])]
    const seenBy = async person => (await person.get(`/api/workspaces/${ada.workspaceId}/api-keys`)).body.items.map(({ id }) => id)
    expect([await seenBy(bob), await seenBy(ada)]).toEqual([[keys[0].id], [keys[1].id, keys[0].id]])
    expect((await bob.delete(`/api/workspaces/${ada.workspaceId}/api-keys/${keys[0].id}`)).status).toBe(200)
  })

  it('works under Clerk and under the local provider too', async () => {
    const [clerk, local] = await Promise.all([startClerkSite(), startServer()])
    onTestFinished(() => Promise.all([clerk.stop(), local.stop()]))
    const people = [[clerk, await signedInCaller(clerk, clerk.withBearer(clerk.tokenFor(clerk.clerk.addUser())).headers)], [local, await signUpByApi(local)]]
    for (const [server, person] of people) {
      expect(await write(callerOf(server, { authorization: `Bearer ${(await keyOf(server, person, ['workspace.write'])).key}` }))).toBe(200)
      // These two have no service key set.
      for (const authorization of ['Bearer ', 'Bearer undefined', `Bearer ${SERVICE_KEYS[0]}`]) expect((await person.post('/api/internal/notify', {}, { authorization })).status).toBe(401)
    }
  })
})

describe('a service key', () => {
  const serviceWith = key => callerOf(site, { authorization: `Bearer ${key}` })

  it('gets the full decision for any user, with either key of a rotation', async () => {
    const [ada, restricted] = [await site.signIn(), await site.signIn({ email: 'restricted@example.test' })]
    const decide = async (key, { userId }, { workspaceId }, resource) => (await serviceWith(key).post('/api/internal/decide', { userId, workspaceId, permission: 'workspace.write', resource })).body
    for (const key of SERVICE_KEYS) expect(await decide(key, ada, ada)).toEqual({ allowed: true, permission: 'workspace.write', userId: ada.userId, workspaceId: ada.workspaceId, role: 'owner' })
    expect(await decide(SERVICE_KEYS[0], restricted, restricted)).toMatchObject({ allowed: false, deniedBy: 'probe-policy', message: 'Writing is paused.' })
    expect(await decide(SERVICE_KEYS[0], ada, ada, { kind: 'note', id: 'locked' })).toMatchObject({ allowed: false })
    for (const user of [restricted, { userId: 'nobody' }]) expect(await decide(SERVICE_KEYS[0], user, ada)).toMatchObject({ allowed: false, deniedBy: 'workspace' })
    for (const key of [SERVICE_KEYS[0].slice(0, -1), `${SERVICE_KEYS[0]}x`, SERVICE_KEYS.join()]) expect((await decide(key, ada, ada)).statusCode).toBe(401)
  })

  it('sends through the notifier', async () => {
    const notify = change => serviceWith(SERVICE_KEYS[1]).post('/api/internal/notify', { to: 'ops@example.test', subject: 'Done\r\nBcc: x@example.test', text: '<b>Ready</b>', ...change })
    expect((await notify()).body).toEqual({ channel: 'smtp' })
    expect(smtp.mails).toMatchObject([{ recipients: ['ops@example.test'], html: expect.not.stringContaining('<b>') }])
    expect((await notify({ action: { label: 'Go', url: 'javascript:alert(1)' } })).status).toBe(400)
  })

  it('must be long', async () => {
    await expect(startServer({ env: { NUXT_AUTH_SERVICE_KEYS: `${SERVICE_KEYS[0]},short` } })).rejects.toThrow('NUXT_AUTH_SERVICE_KEYS must list secrets of at least 32')
  })
})
