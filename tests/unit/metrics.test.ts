import { metrics } from '@opentelemetry/api'
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { requireCan, requireSession } from '../../server/auth'
import { createCredentialCache } from '../../server/auth/cache/credential-cache'
import { createMembershipCache } from '../../server/auth/cache/membership-cache'
import { installPolicies } from '../../server/auth/policies/install'
import { decideNamed } from '../../server/auth/records/decide'
import { bindOperations } from '../../server/auth/stores/backend'
import { watchConvexChanges } from '../../server/auth/stores/convex/change-feed'
import { watchPostgresChanges } from '../../server/auth/stores/postgres/change-feed'
import { definePolicy } from '../../shared/policies'
import { addMember, signUp } from '../../testing/store/context'
import { requestBy, startSite } from '../spicedb/site'
import { startConvexStandIn } from '../stand-ins/convex'
import { startPostgres } from '../support/postgres'
import { openStoreOf } from '../support/team'

let site, owner, viewer
beforeAll(async () => {
  site = await startSite()
  owner = await signUp(site.store)
  viewer = await addMember(site.store, owner, 'viewer')
})
afterAll(() => site.close())

/** The real SDK, read in this process. It exports nowhere. */
function listen() {
  const reader = new class extends MetricReader {
    async onShutdown() {}
    async onForceFlush() {}
  }()
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }))
  onTestFinished(() => metrics.disable())
  return async (name) => {
    const all = (await reader.collect()).resourceMetrics.scopeMetrics.flatMap(scope => scope.metrics)
    const chosen = all.filter(({ descriptor }) => !name || descriptor.name === name)
    return chosen.flatMap(({ dataPoints }) => dataPoints.map(({ attributes, value }) => ({ ...attributes, count: value.count ?? value })))
  }
}

const asViewer = () => requestBy(viewer, owner.workspaceId)

it('publishes decisions to an SDK that starts late, with no id, address or text of the caller\'s', async () => {
  await requireCan(asViewer(), 'workspace.read')
  const read = listen()
  await requireCan(asViewer(), 'workspace.read')
  await expect(requireCan(asViewer(), 'workspace.write')).rejects.toMatchObject({ statusCode: 403 })
  await decideNamed(await requireSession(asViewer()), [{ permission: viewer.email, resource: { kind: viewer.email, id: viewer.userId } }])

  expect(await read('gatehouse.decisions')).toEqual([
    { source: 'guard', permission: 'workspace.read', allowed: true, count: 1 },
    { source: 'guard', permission: 'workspace.write', allowed: false, denied_by: 'role', count: 1 },
    { source: 'question', permission: 'unknown', allowed: false, denied_by: 'role', count: 1 },
  ])
  const published = JSON.stringify(await read())
  for (const personal of [viewer.email, viewer.userId, owner.workspaceId]) expect(published).not.toContain(personal)
})

it('counts hits, misses and bypasses of the caches', async () => {
  const read = listen()
  for (const _round of [1, 2, 3]) await requireSession(requestBy(owner, owner.workspaceId))
  const credentials = createCredentialCache(() => new Date('2100-01-01'))
  for (const _round of [1, 2]) await credentials.get('token', async () => ({}))
  await createMembershipCache('shares', { isCurrent: () => false }, () => [])('key', async () => ({}))

  expect(await read('gatehouse.cache.lookups')).toEqual([
    { cache: 'memberships', result: 'miss', count: 1 },
    { cache: 'memberships', result: 'hit', count: 2 },
    { cache: 'credentials', result: 'miss', count: 1 },
    { cache: 'credentials', result: 'hit', count: 1 },
    { cache: 'shares', result: 'bypass', count: 1 },
  ])
})

it('counts lookups of a policy\'s facts, and tells an open connection\'s checks from a request\'s', async () => {
  const policy = definePolicy({ id: 'plan', cache: { by: 'workspace', maxAgeMs: 60_000 }, load: async () => ({}), check: ({ allow }) => allow() })
  expect(installPolicies([['plan.ts', { policy }]], {}).filter(fault => fault.includes('"plan"'))).toEqual([])
  const read = listen()
  const connection = asViewer()
  connection.context.isWatched = true
  for (const request of [asViewer(), asViewer(), connection]) await requireCan(request, 'workspace.read')

  const lookups = (await read('gatehouse.cache.lookups')).filter(({ cache }) => cache === 'policy-facts')
  expect(lookups).toMatchObject([{ result: 'miss', count: 1 }, { result: 'hit', count: 2 }])
  expect(await read('gatehouse.decisions')).toMatchObject([{ source: 'guard', count: 2 }, { source: 'connection', count: 1 }])
})

it('times the store\'s calls, and tells a broken rule from an outage', async () => {
  const read = listen()
  const rename = ({ actor }) => site.store.renameWorkspace({ actor, workspaceId: owner.workspaceId, name: 'Renamed' })
  await rename(owner)
  await expect(rename(viewer)).rejects.toMatchObject({ code: 'ERR_FORBIDDEN' })
  const down = bindOperations({ name: 'notes', queries: { list: null }, mutations: {} }, { query: () => Promise.reject(new Error('down')) })
  await expect(down.list()).rejects.toMatchObject({ code: 'ERR_AUTH' })

  expect(await read('gatehouse.store.duration')).toEqual([
    { set: 'gatehouse', operation: 'renameWorkspace', outcome: 'ok', count: 1 },
    { set: 'gatehouse', operation: 'renameWorkspace', outcome: 'refused', count: 1 },
    { set: 'notes', operation: 'list', outcome: 'failed', count: 1 },
  ])
})

it('publishes the lag of the feed on Convex', async () => {
  const convex = await startConvexStandIn()
  const feed = watchConvexChanges(convex)
  onTestFinished(() => feed.close().finally(convex.close))
  await expect.poll(feed.isCurrent).toBe(true)
  const store = await openStoreOf(convex)
  const { actor, workspaceId } = await signUp(store)
  const read = listen()
  await store.renameWorkspace({ actor, workspaceId, name: 'Renamed' })
  await expect.poll(() => read('gatehouse.feed.lag')).toHaveLength(1)
})

// Last, since this feed goes on asking.
it('publishes the lag of the feed on Postgres', async () => {
  const postgres = await startPostgres()
  onTestFinished(() => postgres.close())
  await openStoreOf(postgres)
  const read = listen()
  watchPostgresChanges(postgres.env)
  await expect.poll(() => read('gatehouse.feed.lag')).toHaveLength(1)
})
