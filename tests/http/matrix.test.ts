import { randomUUID } from 'node:crypto'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { listWorkspacePermissions } from '../../shared/access/roles'
import { callerOf } from '../support/api'
import { startJwtSite, STORES } from '../support/jwt-site'
import { checkEveryAnswer } from '../support/openapi'
import { listRoutes } from '../support/routes'
import { grantTo, join, keyOf } from '../support/team'

const MEMBERS = ['owner', 'editor', 'viewer']
const SIGNED_IN = [...MEMBERS, 'outsider', 'admin', 'auditor', 'userManager']
const W = '/api/workspaces/:workspaceId'

/** Who gets 200 from each guarded route, and the body to send. A credential of the wrong kind gets 401, and everyone else 403. */
const MATRIX = {
  'GET /api/workspaces': [SIGNED_IN],
  'POST /api/workspaces': [SIGNED_IN, () => ({ name: 'New' })],
  'PUT /api/auth/workspace': [MEMBERS, ({ workspaceId }) => ({ workspaceId })],
  [`GET ${W}`]: [MEMBERS],
  [`PATCH ${W}`]: [['owner'], () => ({ name: 'Renamed' })],
  [`DELETE ${W}`]: [['owner']],
  [`GET ${W}/audit`]: [['owner']],
  [`GET ${W}/audit.csv`]: [['owner']],
  [`POST ${W}/transfer`]: [['owner'], ({ userId }) => ({ userId })],
  [`GET ${W}/members`]: [MEMBERS],
  [`GET ${W}/members/search`]: [MEMBERS],
  [`PATCH ${W}/members/:userId`]: [['owner'], () => ({ role: 'editor' })],
  [`DELETE ${W}/members/:userId`]: [['owner']],
  [`GET ${W}/invitations`]: [['owner']],
  [`POST ${W}/invitations`]: [['owner'], () => ({ role: 'viewer' })],
  [`DELETE ${W}/invitations/:invitationId`]: [['owner']],
  [`POST ${W}/invitations/:invitationId/resend`]: [['owner']],
  [`GET ${W}/threads`]: [MEMBERS],
  [`GET ${W}/threads/:threadId`]: [MEMBERS],
  [`PUT ${W}/threads/:threadId`]: [['owner', 'editor'], () => ({ title: 'New' })],
  [`PATCH ${W}/threads/:threadId`]: [['owner', 'editor'], () => ({ title: 'Renamed' })],
  [`DELETE ${W}/threads/:threadId`]: [['owner', 'editor']],
  [`PUT ${W}/threads/:threadId/privacy`]: [['owner'], () => ({ restricted: true })],
  [`GET ${W}/threads/:threadId/messages`]: [MEMBERS],
  [`POST ${W}/threads/:threadId/messages`]: [['owner', 'editor'], () => ({ messages: [{ id: 'm1', role: 'user', content: 'Hello' }] })],
  [`GET ${W}/api-keys`]: [MEMBERS],
  [`POST ${W}/api-keys`]: [MEMBERS, () => ({ name: 'Agent', scopes: ['workspace.read'], expiresInDays: 30 })],
  [`DELETE ${W}/api-keys/:keyId`]: [['owner']],
  [`GET ${W}/roles`]: [MEMBERS],
  [`POST ${W}/roles`]: [['owner'], () => ({ name: randomUUID(), permissions: [] })],
  [`PATCH ${W}/roles/:roleId`]: [['owner'], () => ({ name: 'Renamed' })],
  [`DELETE ${W}/roles/:roleId`]: [['owner']],
  [`GET ${W}/groups`]: [MEMBERS],
  [`POST ${W}/groups`]: [['owner'], () => ({ name: randomUUID() })],
  [`PATCH ${W}/groups/:groupId`]: [['owner'], () => ({ name: 'Renamed' })],
  [`DELETE ${W}/groups/:groupId`]: [['owner']],
  [`GET ${W}/groups/:groupId/members`]: [MEMBERS],
  [`PUT ${W}/groups/:groupId/members/:userId`]: [['owner']],
  [`DELETE ${W}/groups/:groupId/members/:userId`]: [['owner']],
  [`GET ${W}/shares/:kind/:recordId`]: [['owner']],
  [`GET ${W}/shares/:kind/:recordId/candidates`]: [['owner']],
  [`PUT ${W}/shares/:kind/:recordId`]: [['owner'], ({ userId }) => ({ userId, role: 'reader' })],
  [`DELETE ${W}/shares/:kind/:recordId`]: [['owner']],
  [`GET ${W}/policies`]: [['owner']],
  [`PUT ${W}/policies/:policyId`]: [['owner'], () => ({ enabled: true })],
  [`GET ${W}/without-second-factor`]: [['owner']],
  [`GET ${W}/inspection`]: [['owner']],
  'POST /api/auth/token': [SIGNED_IN, () => ({ providerId: 'convex' })],
  'POST /api/internal/decide': [['service'], ({ userId, workspaceId }) => ({ userId, workspaceId, permission: 'workspace.read' })],
  'GET /api/internal/maintenance': [['service']],
  'POST /api/internal/notify': [['service'], () => ({ to: 'ada@example.test', subject: 'Hello', text: 'Hello' })],
  'POST /api/account': [SIGNED_IN],
  'GET /api/account/export': [SIGNED_IN],
  'DELETE /api/account': [['leaver']],
  'GET /api/invitations/preview': [SIGNED_IN],
  'POST /api/invitations/accept': [[], () => ({ token: 'wrong' })],
  'POST /api/admin/bootstrap': [[], () => ({ code: 'wrong' })],
  'GET /api/admin/audit': [['admin', 'auditor']],
  'GET /api/admin/audit.csv': [['admin', 'auditor']],
  'GET /api/admin/workspaces': [['admin']],
  'GET /api/admin/workspaces/:id/members': [['admin']],
  'PUT /api/admin/workspaces/:id/owner': [['admin'], ({ userId }) => ({ userId })],
  'GET /api/admin/users': [['admin', 'userManager']],
  'GET /api/admin/users/:userId': [['admin', 'userManager']],
  'DELETE /api/admin/users/:userId': [['admin', 'userManager']],
  'PUT /api/admin/users/:userId/suspension': [['admin', 'userManager']],
  'DELETE /api/admin/users/:userId/suspension': [['admin', 'userManager']],
  'DELETE /api/admin/users/:userId/factors': [['admin', 'userManager']],
  'PUT /api/admin/users/:userId/grants/:capability': [['admin']],
  'DELETE /api/admin/users/:userId/grants/:capability': [['admin']],
}

/** A key with every scope may do what the owner who made it may, except these. */
const CLOSED_TO_KEYS = /api-keys|privacy$|\/api\/account|^POST .*invitations|\/api\/invitations|^POST \/api\/workspaces$|auth\/workspace$/
const SERVICE_KEY = 'service-key-0123456789abcdef0123456789'

// The stores build many of the answers, so each of them is held to the document.
checkEveryAnswer()

it('has a row for every route that is not public', async () => {
  const guarded = (await listRoutes()).filter(({ handler }) => handler.declaration.access !== 'public')
  expect(guarded.map(({ name }) => name).sort()).toEqual(Object.keys(MATRIX).sort())
})

describe.each(STORES)('the access matrix on %s', (store) => {
  let site, people
  beforeAll(async () => {
    site = await startJwtSite({ store, env: { NUXT_AUTH_SERVICE_KEYS: SERVICE_KEY } })
    people = Object.fromEntries(await Promise.all([...SIGNED_IN, 'suspended'].map(async name => [name, await site.signIn()])))
    await grantTo(site, people.admin, 'deployment.admin')
    await grantTo(site, people.suspended, 'deployment.admin')
    await grantTo(site, people.auditor, 'deployment.audit.read')
    await grantTo(site, people.userManager, 'deployment.users.manage')
  })
  afterAll(() => site.stop())

  /** A fresh workspace with every role in it, a member to act on and an invitation. */
  async function newScene(route = '') {
    const workspaceId = (await people.owner.post('/api/workspaces', { name: 'Scene' })).body.id
    const owner = { ...people.owner, workspaceId }
    const suspension = `/api/admin/users/${people.suspended.userId}/suspension`
    await people.admin.delete(suspension)
    const [{ userId }] = await Promise.all([join(owner, await site.signIn(), 'viewer'), join(owner, people.editor, 'editor'), join(owner, people.viewer, 'viewer'), join(owner, people.suspended, 'owner')])
    await people.admin.put(suspension)
    const { id: invitationId, token } = (await owner.post(`/api/workspaces/${workspaceId}/invitations`, { role: 'viewer' })).body
    await owner.put(`/api/workspaces/${workspaceId}/threads/t1`, { title: 'Thread' })
    const key = await keyOf(site, owner, listWorkspacePermissions())
    return { ...await addSharing(owner, route), policyId: 'verified-email', key, keyId: key.id, id: workspaceId, workspaceId, threadId: 't1', userId, invitationId, token, capability: 'deployment.audit.read' }
  }

  async function addSharing(owner, route) {
    const add = async (part, path, body) => route.includes(part) && (await owner.post(path, body, { 'x-workspace-id': owner.workspaceId })).body.id
    return {
      kind: 'doc',
      recordId: await add(':recordId', '/api/probe/docs', {}),
      groupId: await add(':groupId', `/api/workspaces/${owner.workspaceId}/groups`, { name: 'Group' }),
      roleId: await add(':roleId', `/api/workspaces/${owner.workspaceId}/roles`, { name: 'Role', permissions: [] }),
    }
  }

  async function newOwnerless() {
    const owner = await site.signIn()
    const { userId } = await join(owner, await site.signIn(), 'viewer')
    await people.admin.put(`/api/admin/users/${owner.userId}/suspension`)
    return { id: owner.workspaceId, userId }
  }

  function call(caller, route, scene) {
    const [method, path] = route.split(' ')
    return caller.send(method, `${path.replace(/:(\w+)/g, (_, name) => scene[name])}?token=${scene.token}&userId=${scene.userId}&permission=workspace.read`, MATRIX[route]?.[1]?.(scene))
  }

  it.each(Object.keys(MATRIX))('%s', async (route) => {
    const [allowed] = MATRIX[route]
    const scene = { ...await newScene(route), ...route.endsWith('/owner') && await newOwnerless() }
    const bearer = token => callerOf(site, { authorization: `Bearer ${token}` })
    const brokered = bearer((await people.owner.post('/api/auth/token', { providerId: 'convex' })).body.token)
    // The others are needed for the rows that follow.
    const signedIn = route === 'DELETE /api/account' ? { leaver: await site.signIn(), suspended: people.suspended } : people
    const callers = { ...signedIn, anonymous: site.anonymous, brokered, service: bearer(SERVICE_KEY), key: scene.key }
    const isForKeys = allowed.includes('owner') && !CLOSED_TO_KEYS.test(route)
    const expectedFor = (name) => {
      // This site's provider keeps the factors itself.
      if (allowed.includes(name) && route.endsWith('/factors')) return 409
      if (allowed.includes(name) || (name === 'key' && isForKeys)) return 200
      return route.includes('/internal/') || ['anonymous', 'brokered', 'service'].includes(name) ? 401 : 403
    }

    // The refused go first, while there is still something to delete.
    const names = Object.keys(callers).sort((a, b) => expectedFor(b) - expectedFor(a))
    const statuses = {}
    for (const name of names) {
      const needsOwnScene = name === 'key' ? isForKeys && /^DELETE|transfer/.test(route) : name === 'userManager' && route === 'DELETE /api/admin/users/:userId'
      const where = needsOwnScene ? await newScene(route) : scene
      statuses[name] = (await call(name === 'key' ? where.key : callers[name], route, where)).status
    }
    expect(statuses).toEqual(Object.fromEntries(names.map(name => [name, expectedFor(name)])))
    if (!route.startsWith('GET ')) return

    const headStatuses = await Promise.all(names.map(async name => (await call(callers[name], route.replace('GET', 'HEAD'), scene)).status))
    expect(headStatuses).toEqual(names.map(expectedFor))
  })

  it('finds no member or invitation of another workspace, and changes nothing there', async () => {
    const scene = await newScene(':recordId :groupId :roleId')
    const readLog = async () => (await people.owner.get(`/api/workspaces/${scene.workspaceId}/audit`)).body
    const before = await readLog()
    const routes = Object.keys(MATRIX).filter(route => route.includes(W) && /:\w+.*:\w+|transfer|inspection/.test(route) && !/^(?:PUT|DELETE).*(?:threadId|policyId)$/.test(route))
    expect(routes.length).toBeGreaterThan(4)
    for (const route of routes) {
      expect([route, (await call(people.outsider, route, { ...scene, workspaceId: people.outsider.workspaceId })).status]).toEqual([route, 404])
    }
    expect(await readLog()).toEqual(before)
  })

  it.runIf(store === 'sqlite').each([
    ['/admin', ['admin', 'auditor', 'userManager']],
    ['/admin/users', ['admin', 'userManager']],
    ['/admin/users/:userId', ['admin', 'userManager']],
    ['/admin/workspaces', ['admin']],
    ['/admin/audit', ['admin', 'auditor']],
  ])('shows the page %s only to %s', async (path, allowed) => {
    for (const name of ['owner', 'suspended', 'admin', 'auditor', 'userManager']) {
      const { status } = await people[name].page(path.replace(':userId', people.owner.userId))
      expect([name, status]).toEqual([name, allowed.includes(name) ? path === '/admin' ? 302 : 200 : 403])
    }
  })
})
