import { setTimeout as sleep } from 'node:timers/promises'
import { expect, it, onTestFinished } from 'vitest'
import { POSTGRES_ROUTES, startCluster } from './cluster'
import { printFigures } from './figures'
import { judge, underLoad } from './load'
import { createRandom } from './random'

const BOUND_ELSEWHERE_MS = { sqlite: 0, convex: 1000, postgres: 1000 }
const AGE_LIMIT_MS = 30_000
const CHANGES_PER_MEMBER = 12

function recordCut(member, credentials, instance) {
  const cut = { instance, acknowledgedMs: performance.now(), undoneFromMs: Infinity }
  for (const name of credentials) member[name].cuts.push(cut)
  return cut
}

async function cutAndRestore(cluster, member, name, random, holdMs) {
  const { make, undo, ends, destroys } = cluster.changes[name]
  const [maker, restorer] = [random.pick(cluster.instances), random.pick(cluster.instances)]
  await make(member, maker)
  const cut = recordCut(member, ends, maker)
  if (destroys) recordCut(member, [destroys], maker)
  await sleep(holdMs)
  cut.undoneFromMs = performance.now()
  await undo?.(member, restorer)
  if (destroys) await cluster.issueKey(member, restorer)
}

async function churn(cluster, member, index) {
  const random = createRandom(`member ${index}`)
  for (let count = 0; count < CHANGES_PER_MEMBER; count++) {
    await sleep(random.between(500, 1200)) // for the caches to warm again
    await cutAndRestore(cluster, member, random.pick(Object.keys(cluster.changes)), random, random.between(1500, 2500))
  }
}

async function breakSockets(convex) {
  await sleep(6000)
  convex.dropSockets()
  await sleep(8000)
  convex.setSocketOutage('refuse')
  await sleep(3000)
  convex.setSocketOutage()
  await sleep(10_000)
  convex.dropSockets()
}

/**
 * Other people's changes. The emulator runs one transaction at a time, so each holds all that are due.
 * It also has no index, and reads the whole table for each query, so only the last second of them is kept.
 */
async function flood(convex, perSecond, seconds) {
  const startedAtMs = performance.now()
  const ids = []
  for (let written = 0; written < perSecond * seconds; await sleep(20)) {
    const due = Math.floor((performance.now() - startedAtMs) * perSecond / 1000)
    await convex.backend.run(async ({ db }) => {
      for (; written < due; written++) {
        ids.push(await db.insert('changes', { subjects: `other-${written}`, created_at: Date.now(), commit_ts: db.vars.commitTs }))
      }
      while (ids.length > perSecond) await db.delete(ids.shift())
    })
    convex.rerunAll()
  }
}

/** Demotes everyone behind the feed's back. Unless each instance is then caught allowing, a count of 0 would prove nothing. */
async function runControl(cluster, boundMs) {
  if (cluster.convex) await expect.poll(() => cluster.convex.listSubscribers().filter(({ paths }) => paths.length > 0).length).toBe(3)
  const { wronglyAllowed } = judge(await underLoad(cluster, async () => {
    await sleep(2000)
    for (const member of cluster.members) {
      await cluster.demoteUnannounced(member)
      recordCut(member, ['token', 'key'])
    }
    await sleep(boundMs + 1000)
  }), boundMs)
  return cluster.instances.map(instance => wronglyAllowed.filter(attempt => attempt.instance === instance).length)
}

async function measure(title, { store, route, boundMs = BOUND_ELSEWHERE_MS[store], expectsErrors = false }, task) {
  const cluster = await startCluster(store, route)
  onTestFinished(cluster.stop)
  const attempts = await underLoad(cluster, () => task(cluster))
  const verdict = judge(attempts, boundMs)
  const reads = cluster.convex?.calls.filter(({ operation }) => operation.startsWith('resolve')).length
  const control = await runControl(cluster, BOUND_ELSEWHERE_MS[store])

  printFigures(title, {
    'seconds of load': Math.round((attempts.at(-1).endedMs - attempts[0].beganMs) / 1000),
    'requests': attempts.length,
    'allowed': verdict.allowed,
    'answered with an error': verdict.failed,
    ...reads && { 'session reads that reached the store': reads },
    [`begun after the bound (0 where the change was made, ${boundMs} ms elsewhere)`]: verdict.pastBound,
    'of those, allowed': verdict.wronglyAllowed.length,
    'longest lag, ms': verdict.longestLagMs,
    'control, unannounced demotions wrongly allowed by each instance': control.join(', '),
  })
  expect([verdict.wronglyAllowed.length, verdict.failed > 0]).toEqual([0, expectsErrors])
  expect(Math.min(verdict.allowed, verdict.pastBound, ...control)).toBeGreaterThan(0)
  return { ...verdict, attempts, reads }
}

it.each([
  ['sqlite', { store: 'sqlite' }],
  ['convex', { store: 'convex' }],
  ...POSTGRES_ROUTES.map(route => [`postgres, ${route},`, { store: 'postgres', route }]),
])('three instances on %s allow nothing after the bound', async (name, options) => {
  await measure(`Three instances on ${name} with ${CHANGES_PER_MEMBER} changes for each member`, options, cluster => Promise.all([
    ...cluster.members.map((member, index) => churn(cluster, member, index)),
    cluster.convex && breakSockets(cluster.convex),
  ]))
})

it('three instances on convex keep their caches and the bound beside 1,000 changes a second', async () => {
  const names = cluster => Object.keys(cluster.changes)
  const { attempts, reads } = await measure('Three instances on convex, beside 1,000 changes a second', { store: 'convex' }, async (cluster) => {
    await sleep(2000)
    await Promise.all([flood(cluster.convex, 1000, 20), ...cluster.members.map(async (member, index) => {
      const random = createRandom(`flood ${index}`)
      for (let count = 0; count < 5; count++) {
        await sleep(random.between(500, 1200))
        await cutAndRestore(cluster, member, random.pick(names(cluster)), random, 2000)
      }
    })])
    expect(cluster.instances.filter(instance => instance.log().includes('subscription to Convex is down'))).toEqual([])
  })
  expect(reads).toBeLessThan(attempts.length / 3)
})

it('a silent stall of the subscription ends at the age limit', async () => {
  const { longestLagMs } = await measure('Three instances on convex, with a silent stall', { store: 'convex', boundMs: AGE_LIMIT_MS }, async (cluster) => {
    const names = Object.keys(cluster.changes)
    await sleep(2000)
    cluster.convex.setSocketOutage('stall')
    await Promise.all(cluster.members.map((member, index) => cutAndRestore(cluster, member, names[index % names.length], createRandom(`stall ${index}`), AGE_LIMIT_MS + 4000)))
    cluster.convex.setSocketOutage()
  })
  expect(longestLagMs, 'the stall went unnoticed').toBeGreaterThan(BOUND_ELSEWHERE_MS.convex)
})

it.each(POSTGRES_ROUTES)('instances whose connections to postgres, %s, go silent allow nothing after the bound', async (route) => {
  const title = `Three instances on postgres, ${route}, two of them in a silent stall`
  const { attempts } = await measure(title, { store: 'postgres', route, expectsErrors: true }, async (cluster) => {
    const names = Object.keys(cluster.changes)
    const onFirstInstance = { pick: ([first]) => first }
    await sleep(2000)
    cluster.relay.setSilent(true)
    const cuts = cluster.members.map((member, index) => cutAndRestore(cluster, member, names[index % names.length], onFirstInstance, 13_000))
    // It ends while the cuts hold, so what an instance missed must not be allowed afterwards either.
    await Promise.all([...cuts, sleep(9000).then(() => cluster.relay.setSilent(false))])
  })
  expect(attempts.filter(({ status, beganMs, endedMs }) => status >= 500 && (status !== 503 || endedMs - beganMs > 5000))).toEqual([])
})
