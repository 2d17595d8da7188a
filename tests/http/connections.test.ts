import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { openSocket, openStream } from '../support/connections'
import { startJwtSite, STORES } from '../support/jwt-site'
import { signUpByApi } from '../support/local-account'
import { signedInVisitor, startRedirectSite } from '../support/oidc-workos-site'
import { startServer } from '../support/server'
import { grantTo, join, keyOf } from '../support/team'

const FRONT_END = 'https://admin.example.test'

async function openBoth(site, headers) {
  const [socket, stream] = await Promise.all([openSocket(site, headers), openStream(site, headers)])
  expect([socket.status, stream.status]).toEqual([101, 200])
  return { socket, stream, closeCode: () => stream.closed.then(() => socket.closed) }
}

describe.each(STORES)('on %s', (store) => {
  let site
  beforeAll(async () => void (site = await startJwtSite({ store, env: { NUXT_AUTH_ALLOWED_ORIGINS: `${FRONT_END}/` } })))
  afterAll(() => site.stop())

  async function team(role = 'editor') {
    const owner = await site.signIn()
    const member = await join(owner, await site.signIn(), role)
    const api = `/api/workspaces/${owner.workspaceId}`
    return { owner, member, api, memberApi: `${api}/members/${member.userId}`, headers: { ...member.headers, 'x-workspace-id': owner.workspaceId } }
  }

  it.each([
    ['removal', 4403, ({ owner, memberApi }) => owner.delete(memberApi)],
    ['demotion', 4403, ({ owner, memberApi }) => owner.patch(memberApi, { role: 'viewer' })],
    ['a policy', 4403, ({ owner, api }) => owner.put(`${api}/policies/read-only`, { enabled: true })],
    ['deletion of the workspace', 4403, ({ owner, api }) => owner.delete(api)],
    ['erasure of the account', 4401, ({ member }) => member.delete('/api/account')],
    ['suspension', 4403, async ({ owner, member }) => (await grantTo(site, owner, 'deployment.admin')).put(`/api/admin/users/${member.userId}/suspension`, {})],
  ])('%s closes a socket and a stream', async (_way, code, endAccess) => {
    const people = await team()
    const { closeCode } = await openBoth(site, people.headers)
    expect((await endAccess(people)).status).toBe(200)
    expect(await closeCode()).toBe(code)
  })

  it('revoking a key closes its connections, and not those of its maker', async () => {
    const owner = await site.signIn()
    const key = await keyOf(site, owner, ['workspace.write'])
    const [own, keys] = [await openBoth(site, owner.headers), await openBoth(site, key.headers)]
    await owner.delete(`/api/workspaces/${owner.workspaceId}/api-keys/${key.id}`)
    expect(await keys.closeCode()).toBe(4401)
    own.socket.socket.send('still here')
    await expect.poll(() => own.socket.messages).toContain('still here')
  })

  it('a later check is fresh, and a lesser loss leaves the connection open', async () => {
    const { owner, memberApi, headers } = await team('owner')
    const { socket, stream } = await openBoth(site, headers)
    await expect.poll(stream.text).toContain('mayManage:true')
    await owner.patch(memberApi, { role: 'editor' })
    await expect.poll(stream.text).toContain('mayManage:false')
    for (const text of ['one', 'two', 'manage']) socket.socket.send(text)
    expect(await socket.closed).toBe(4403)
    expect(socket.messages).toEqual([owner.workspaceId, 'one', 'two'])
  })

  if (store === 'convex') {
    it('an outage closes a socket as one to try again', async () => {
      const socket = await openSocket(site, (await site.signIn()).headers)
      site.convex.setOutage('reset')
      onTestFinished(() => site.convex.setOutage())
      // A write that gets no answer may have changed anything.
      await site.signIn().catch(() => {})
      expect(await socket.closed).toBe(1013)
    })
  }
  if (store !== 'sqlite') return

  it('an upgrade is refused as a request would be', async () => {
    const { owner, member, headers } = await team('viewer')
    const statusOf = async (...request) => (await openSocket(site, ...request)).status
    expect(await statusOf({})).toBe(401)
    expect(await statusOf(headers)).toBe(403)
    expect(await statusOf(owner.headers, `/probe-live/socket?gatehouse-workspace=${member.workspaceId}`)).toBe(403)
    expect(await statusOf({}, '/probe-where')).toBe(401)
    expect(await statusOf(owner.headers, '/probe-where')).toBe(400)
  })

  it('a socket with a cookie must come from the site, or from an allowed origin', async () => {
    const cookie = `token=${(await site.signIn()).token}`
    const origins = [site.url, FRONT_END, 'https://other.example.test', 'null']
    const sockets = await Promise.all(origins.map(origin => openSocket(site, { cookie, origin })))
    expect(sockets.map(({ status }) => status)).toEqual([101, 101, 403, 403])
  })

  it('requireSession guards a plain socket, in the workspace of its route', async () => {
    const { owner, member, memberApi } = await team()
    const path = `/probe-live/in/${owner.workspaceId}`
    await member.put('/api/auth/workspace', { workspaceId: member.workspaceId })
    expect((await openSocket(site, {}, path)).status).toBe(401)
    const socket = await openSocket(site, member.headers, path)
    expect(socket.messages).toEqual([owner.workspaceId])
    await owner.delete(memberApi)
    expect(await socket.closed).toBe(4403)
  })

  it('a connection that named no workspace stays in the one that it opened in', async () => {
    const { owner, member, memberApi } = await team()
    await member.put('/api/auth/workspace', { workspaceId: owner.workspaceId })
    const { closeCode } = await openBoth(site, member.headers)
    await member.put('/api/auth/workspace', { workspaceId: member.workspaceId })
    await owner.delete(memberApi)
    expect(await closeCode()).toBe(4403)
  })

  it('expiry closes connections, but lets the streamed answer to a write go on until a removal', async () => {
    const { owner, member, memberApi, headers } = await team()
    const token = await site.issuer.mint({ sub: member.sub, exp: Math.floor(Date.now() / 1000) + 4 })
    const expiring = { ...headers, authorization: `Bearer ${token}` }
    const [{ closeCode }, answer] = await Promise.all([openBoth(site, expiring), openStream(site, expiring, 'POST')])
    expect(await closeCode()).toBe(4401)
    const { length } = answer.text()
    await expect.poll(() => answer.text().length).toBeGreaterThan(length + 300)
    await owner.delete(memberApi)
    await answer.closed
  })

  it('an allowed origin gets CORS and may write, and no other does', async () => {
    const cookie = `token=${(await site.signIn()).token}`
    const asks = { 'access-control-request-method': 'POST', 'access-control-request-headers': 'content-type,x-workspace-id' }
    const preflight = await site.anonymous.send('OPTIONS', '/api/workspaces', undefined, { origin: FRONT_END, ...asks })
    expect(preflight.status).toBe(204)
    expect(Object.fromEntries(preflight.headers)).toMatchObject({
      'access-control-allow-origin': FRONT_END,
      'access-control-allow-credentials': 'true',
      'access-control-allow-methods': 'POST',
      'access-control-allow-headers': 'content-type,x-workspace-id',
      'vary': 'Origin',
    })
    const write = async (headers) => {
      const response = await site.anonymous.post('/api/probe/write', {}, headers)
      return [response.status, response.headers.get('access-control-allow-origin')]
    }
    expect(await write({ cookie, origin: FRONT_END })).toEqual([200, FRONT_END])
    expect(await write({ origin: FRONT_END })).toEqual([401, FRONT_END])
    expect(await write({ cookie, origin: `${FRONT_END}.other.test` })).toEqual([403, null])
  })
})

it('under local, an allowed origin signs out, which closes that session\'s connections', async () => {
  const server = await startServer({ env: { NUXT_AUTH_ALLOWED_ORIGINS: FRONT_END } })
  onTestFinished(server.stop)
  const person = await signUpByApi(server)
  const { closeCode } = await openBoth(server, person.headers)
  const { status, headers } = await person.post('/api/auth/local/sign-out', {}, { origin: FRONT_END })
  expect([status, headers.get('access-control-allow-origin')]).toEqual([200, FRONT_END])
  expect(await closeCode()).toBe(4401)
})

it('under oidc, an upgrade hands on a renewed cookie, and a sign-out closes the socket', async () => {
  const site = await startRedirectSite('oidc')
  onTestFinished(site.stop)
  const visitor = await signedInVisitor(site)
  await visitor.expire()
  const socket = await openSocket(site, { cookie: `${visitor.sessionCookie}=${visitor.jar.get(visitor.sessionCookie)}` })
  expect(socket.cookies).toEqual([expect.stringMatching(/\.oidc\.session=.*HttpOnly/)])
  await visitor.signOut()
  expect(await socket.closed).toBe(4401)
})
