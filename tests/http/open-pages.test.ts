import { get } from 'node:http'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { markOf } from '../../shared/tab'
import { startClerkSite } from '../stand-ins/clerk/site'
import { callerOf } from '../support/api'
import { startJwtSite } from '../support/jwt-site'
import { grantTo, join } from '../support/team'

const env = { NUXT_PUBLIC_AUTH_ISOLATE: 'true' }
const traceOf = ({ status, headers }) => [status, headers.get('cache-control'), headers.get('set-cookie')]

let site
beforeAll(async () => void (site = await startJwtSite({ store: 'convex', env })))
afterAll(() => site.stop())

it('under isolate, a stranger\'s page has no trace of us, and any other stays private', async () => {
  const person = await site.signIn()
  expect(traceOf(await site.anonymous.page('/todos'))).toEqual([200, null, null])
  expect(traceOf(await site.anonymous.page('/todos', { cookie: 'token=stale' }))).toEqual([200, null, null])
  expect(traceOf(await person.page('/todos'))).toEqual([200, 'private, no-store', null])
  expect(traceOf(await site.anonymous.page('/sign-in'))).toEqual([200, 'private, no-store', null])
})

it('an island is never rendered with a user for a page that is cached', async () => {
  const person = await site.signIn()
  expect((await person.page('/todos')).text).toContain(`island:${person.userId}/${person.workspaceId}/${person.workspaceId}`)
  expect((await person.page('/todos/cached')).text).toContain('island:none/none/none')
})

it('a page\'s images act in its workspace before its script has run', async () => {
  const owner = await site.signIn()
  const person = await join(owner, await site.signIn(), 'editor')
  await person.put('/api/auth/workspace', { workspaceId: person.workspaceId })
  // Not by `fetch`, which sends a `Sec-Fetch-Mode` of its own.
  const headers = { ...person.headers, 'sec-fetch-mode': 'navigate' }
  const page = await new Promise(resolve => get(`${site.url}/teams/${owner.workspaceId}/todos`, { headers }, resolve))
  const cookie = page.resume().headers['set-cookie'][0].split(';')[0]

  async function actsIn(headers) {
    const { body, text } = await person.get('/probe-where', { 'sec-fetch-site': 'same-origin', 'accept': 'application/json', ...headers })
    return body?.data.code ?? text
  }
  const withTab = userId => `${cookie}; gatehouse.tab.other=${encodeURIComponent(markOf({ userId, workspaceId: person.workspaceId }))}`
  expect(await actsIn({ cookie })).toBe(owner.workspaceId)
  expect(await actsIn({ cookie: withTab('someone else') })).toBe(owner.workspaceId)
  expect(await actsIn({ cookie: withTab(person.userId) })).toBe('ERR_AMBIGUOUS_WORKSPACE')
  expect(await actsIn({ cookie: withTab(person.userId), referer: `${site.url}/de/auth/w/${owner.workspaceId}` })).toBe(owner.workspaceId)
})

it('a suspension, a bad key or an outage fails only a guarded page', async () => {
  const [admin, suspended] = [await grantTo(site, await site.signIn(), 'deployment.admin'), await site.signIn()]
  await admin.put(`/api/admin/users/${suspended.userId}/suspension`, {})
  const statuses = caller => Promise.all(['/todos', '/w'].map(async path => (await caller.page(path)).status))
  expect(await statuses(suspended)).toEqual([200, 403])
  expect(await statuses(callerOf(site, { 'x-api-key': 'revoked' }))).toEqual([200, 401])

  site.convex.setOutage('503')
  onTestFinished(() => site.convex.setOutage())
  const newcomer = callerOf(site, { authorization: `Bearer ${await site.issuer.mint()}` })
  expect(await statuses(newcomer)).toEqual([200, 503])
  expect((await newcomer.page('/todos')).headers.get('cache-control')).toBe('private, no-store')
})

it('a development instance of Clerk sends a stranger through no handshake', async () => {
  const clerkSite = await startClerkSite({ kind: 'test', env: () => env })
  onTestFinished(clerkSite.stop)
  expect(traceOf(await clerkSite.anonymous.page('/todos'))).toEqual([200, null, null])
  expect((await clerkSite.anonymous.page('/w', { cookie: '__client_uat=1' })).status).toBe(307)
})
