import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createApp, createRouter, getHeader, toWebHandler } from 'h3'
import { afterAll, beforeEach, expect, it, onTestFinished, vi } from 'vitest'
import getAccess from '../../server/api/auth/access.get'
import inspect from '../../server/api/workspaces/[workspaceId]/inspection.get'
import invite from '../../server/api/workspaces/[workspaceId]/invitations/index.post'
import changeMember from '../../server/api/workspaces/[workspaceId]/members/[userId].patch'
import deleteRole from '../../server/api/workspaces/[workspaceId]/roles/[roleId].delete'
import changeRole from '../../server/api/workspaces/[workspaceId]/roles/[roleId].patch'
import listRoles from '../../server/api/workspaces/[workspaceId]/roles/index.get'
import createRole from '../../server/api/workspaces/[workspaceId]/roles/index.post'
import { startStoreFeed } from '../../server/auth/cache/store-feed'
import { useNotifier } from '../../server/auth/notifier/notifier'
import { registerAuthProvider } from '../../server/auth/providers/selected'
import { useWorkspaceStore } from '../../server/auth/stores/selected'
import { can } from '../../shared/access/can'
import { definePolicy } from '../../shared/policies'
import { registerPolicy } from '../../shared/policies/installed'
import { buildSession } from '../../testing/sessions'
import { addMember, signUp } from '../../testing/store/context'

const [READ, WRITE] = ['workspace.read', 'workspace.write']
const SITE = 'http://127.0.0.1'

const directory = mkdtempSync(join(tmpdir(), 'gatehouse-'))
afterAll(() => rmSync(directory, { recursive: true }))
vi.stubEnv('NUXT_PUBLIC_SITE_URL', SITE)
vi.stubEnv('NUXT_AUTH_PROVIDER', 'conformance')
vi.stubEnv('NUXT_AUTH_STORE', 'sqlite')
vi.stubEnv('NUXT_AUTH_SQLITE_PATH', join(directory, 'store.sqlite'))
vi.stubEnv('NUXT_AUTH_CACHE', 'true')

function getSession(event) {
  return { provider: 'conformance', user: { id: getHeader(event, 'authorization') }, expiresAt: new Date(Date.now() + 60_000), transport: 'bearer' }
}
registerAuthProvider({ id: 'conformance', create: () => ({ name: 'Test', getSession }) })

const router = createRouter()
  .get('/:workspaceId/access', getAccess)
  .get('/:workspaceId/inspection', inspect)
  .post('/:workspaceId/invitations', invite)
  .patch('/:workspaceId/members/:userId', changeMember)
  .get('/:workspaceId/roles', listRoles)
  .post('/:workspaceId/roles', createRole)
  .patch('/:workspaceId/roles/:roleId', changeRole)
  .delete('/:workspaceId/roles/:roleId', deleteRole)
const handle = toWebHandler(createApp().use(router))

const store = await useWorkspaceStore()
await startStoreFeed()

let owner, writer
beforeEach(async () => {
  vi.restoreAllMocks()
  owner = await signUp(store)
  writer = (await send(owner, 'POST /roles', { name: 'Writer', permissions: [READ, WRITE] })).body
})

async function send({ account }, route, body) {
  const [method, path] = route.split(' ')
  const headers = { 'authorization': account.providerUserId, 'content-type': 'application/json' }
  const response = await handle(new Request(`${SITE}/${owner.workspaceId}${path}`, { method, headers, body: body && JSON.stringify(body) }))
  return { status: response.status, body: await response.json() }
}

const statusOf = async (...request) => (await send(...request)).status

it('counts an own role only while the session has its id, and only for workspace permissions', () => {
  const ownRole = { ...writer, permissions: [WRITE, 'gone', 'deployment.admin'] }
  const allowed = role => [READ, ...ownRole.permissions].filter(permission => can(buildSession({ role, ownRole }), permission).allowed)
  expect([allowed(writer.id), allowed('viewer')]).toEqual([[WRITE], [READ]])
  expect(can(buildSession({ role: writer.id }), WRITE).allowed).toBe(false)
})

it('costs one read when cold and none when warm, and a change bites at the next request', async () => {
  const bob = await addMember(store, owner, writer.id)
  const spies = Object.keys(store).map(method => [method, vi.spyOn(store, method)])
  const mayWrite = async () => (await send(bob, 'GET /access')).body.decisions[WRITE].allowed
  expect([await mayWrite(), await mayWrite()]).toEqual([true, true])
  expect(spies.flatMap(([method, spy]) => spy.mock.calls.map(() => method))).toEqual(['resolve'])

  const inspection = async () => (await send(owner, `GET /inspection?userId=${bob.userId}&permission=${WRITE}`)).body.roleAllows
  expect(await inspection()).toBe(true)
  expect((await send(owner, `PATCH /roles/${writer.id}`, { permissions: [READ] })).body).toEqual({ ...writer, permissions: [READ] })
  expect([await mayWrite(), await inspection()]).toEqual([false, false])
  expect((await send(bob, 'GET /roles')).body).toEqual({ items: [{ ...writer, permissions: [READ] }], cursor: null })
})

it('lets nobody make, change, delete or give a role with what a policy denies them', async () => {
  const reader = (await send(owner, 'POST /roles', { name: 'Reader', permissions: [READ] })).body
  const [viewer, author] = [await addMember(store, owner, 'viewer'), await addMember(store, owner, writer.id)]
  const check = ({ session, allow, deny }) => session.user.id === owner.userId ? deny('Not you.') : allow()
  onTestFinished(registerPolicy(definePolicy({ id: 'not-the-owner', permissions: [WRITE], check })))

  expect([
    await statusOf(owner, 'POST /roles', { name: 'More', permissions: [WRITE] }),
    await statusOf(owner, `PATCH /roles/${reader.id}`, { permissions: [WRITE] }),
    await statusOf(owner, `PATCH /roles/${writer.id}`, { permissions: [] }),
    await statusOf(owner, `DELETE /roles/${writer.id}`),
    await statusOf(owner, 'POST /invitations', { role: writer.id }),
    await statusOf(owner, `PATCH /members/${viewer.userId}`, { role: writer.id }),
    await statusOf(owner, `PATCH /members/${author.userId}`, { role: 'viewer' }),
  ]).toEqual([403, 403, 403, 403, 403, 403, 403])
  expect(await statusOf(owner, `PATCH /members/${viewer.userId}`, { role: reader.id })).toBe(200)
})

it('mails the role\'s name, and never its id', async () => {
  const sent = vi.spyOn(await useNotifier(), 'send').mockResolvedValue()
  await send(owner, 'POST /invitations', { email: 'new@example.test', role: writer.id })
  expect(sent.mock.calls[0][0].text).toContain('with the Writer role')
})

it('refuses an empty change, and a role that is gone', async () => {
  expect([await statusOf(owner, `PATCH /roles/${writer.id}`, {}), await statusOf(owner, `DELETE /roles/${writer.id}`)]).toEqual([400, 200])
  expect([await statusOf(owner, `DELETE /roles/${writer.id}`), await statusOf(owner, 'PATCH /roles/viewer', { name: 'A' })]).toEqual([404, 404])
  expect(await statusOf(owner, 'POST /invitations', { role: writer.id })).toBe(400)
})

it('answers 501 on an older store, and hands it no own role', async () => {
  const newer = { ...store }
  onTestFinished(() => void Object.assign(store, newer))
  for (const method of ['listOwnRoles', 'createOwnRole', 'changeOwnRole', 'deleteOwnRole']) store[method] = undefined
  expect([
    await statusOf(owner, 'GET /roles?orEmpty=true'),
    await statusOf(owner, 'GET /roles'),
    await statusOf(owner, 'POST /roles', { name: 'A', permissions: [] }),
    await statusOf(owner, `PATCH /roles/${writer.id}`, { name: 'A' }),
    await statusOf(owner, `DELETE /roles/${writer.id}`),
    await statusOf(owner, 'POST /invitations', { role: writer.id }),
    await statusOf(owner, 'POST /invitations', { role: 'viewer' }),
  ]).toEqual([200, 501, 501, 501, 501, 400, 200])
})
