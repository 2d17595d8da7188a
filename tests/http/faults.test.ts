import { execFileSync, spawnSync } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { MAX_FEED_ROWS } from '../../convex/lib/feed'
import { workspaceOperations } from '../../domain/operations'
import { currentTick, isUnchangedSince } from '../../server/auth/cache/change-clock'
import { connectToConvex, createConvexBackend } from '../../server/auth/stores/convex/backend'
import { watchConvexChanges } from '../../server/auth/stores/convex/change-feed'
import { watchSqliteChanges } from '../../server/auth/stores/sqlite/change-feed'
import { addErrorReporter } from '../../shared/report'
import { startConvexStandIn } from '../stand-ins/convex'
import { createSigningKey } from '../stand-ins/issuer'
import { callerOf } from '../support/api'
import { startJwtSite } from '../support/jwt-site'
import { signUpByApi } from '../support/local-account'
import { startServer } from '../support/server'
import { openStoreOf } from '../support/team'

const STORE_OUTAGE = { status: 503, body: { message: expect.stringContaining('workspace store is unavailable'), data: { code: 'ERR_AUTH', stage: 'store' } } }
const HOUR_MS = 3_600_000

function scratchDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'gatehouse-faults-'))
  return { directory, path: join(directory, 'gatehouse.sqlite'), remove: () => rmSync(directory, { recursive: true, force: true }) }
}

describe('a server on Convex', () => {
  let site
  beforeAll(async () => void (site = await startJwtSite({ store: 'convex' })))
  afterAll(() => site.stop())

  it('waits for a slow answer, gives up on one that is too slow, and recovers', async () => {
    const ada = await site.signIn()
    onTestFinished(() => void (site.convex.faults.delayMs = 0))
    site.convex.faults.delayMs = 200
    expect((await ada.get('/api/workspaces')).status).toBe(200)
    site.convex.faults.delayMs = 10_000
    expect(await ada.get('/api/workspaces')).toMatchObject(STORE_OUTAGE)
    site.convex.faults.delayMs = 0
    expect((await ada.get('/api/workspaces')).status).toBe(200)
  })

  it('does not send a write again when its answer is lost', async () => {
    const ada = await site.signIn()
    site.convex.faults.losesNextWriteAnswer = true
    expect(await ada.post('/api/workspaces', { name: 'Once' })).toMatchObject(STORE_OUTAGE)
    expect((await ada.get('/api/workspaces')).body.items.filter(({ name }) => name === 'Once')).toHaveLength(1)
    expect(site.convex.calls.filter(({ operation }) => operation === 'createWorkspace')).toHaveLength(1)
  })

  it('starts while Convex is down, and then recovers with its cache', async () => {
    const { convex, env: { PORT, ...env } } = site
    const { headers } = await site.signIn()
    convex.setOutage('reset')
    convex.setSocketOutage('refuse')
    const late = await startServer({ env })
    onTestFinished(late.stop)
    const ask = () => callerOf(late, headers).post('/api/probe/write')
    expect(await ask()).toMatchObject(STORE_OUTAGE)

    convex.setOutage()
    convex.setSocketOutage()
    await expect.poll(async () => {
      const before = convex.calls.length
      return { status: (await ask()).status, reads: convex.calls.length - before }
    }, { timeout: 40_000 }).toEqual({ status: 200, reads: 0 })
  })
})

// Side by side, since each mostly waits for one of the server's deadlines.
describe.concurrent('a server on SQLite', () => {
  const statusWith = async (site, key) => (await callerOf(site, { authorization: `Bearer ${await site.issuer.mint({ sub: 'ada' }, key)}` }).get('/api/workspaces')).status

  it('follows a rotation of the provider\'s keys', async ({ expect, onTestFinished }) => {
    const site = await startJwtSite()
    onTestFinished(site.stop)
    expect(await statusWith(site)).toBe(200)
    const [withdrawn] = site.issuer.keys.splice(0, 1, await createSigningKey())
    await expect.poll(() => statusWith(site), { interval: 250 }).toBe(200)
    expect(await statusWith(site, withdrawn)).toBe(401)
  })

  it('fetches the keys a bounded number of times under a flood of unknown kids, and known keys go on working', async ({ expect, onTestFinished }) => {
    const site = await startJwtSite()
    onTestFinished(site.stop)
    const { issuer } = site
    const [known, stranger] = [issuer.keys[0], await createSigningKey()]
    const askAsStranger = () => statusWith(site, { ...stranger, kid: randomUUID() })

    async function expectBoundedFetches(status, pauseMs) {
      const [before, startedAtMs] = [issuer.requests.length, Date.now()]
      for (let wave = 0; wave < 20; wave++) {
        expect(await Promise.all([statusWith(site, known), askAsStranger(), askAsStranger(), askAsStranger()])).toEqual([200, status, status, status])
      }
      // The allowance grows with the time taken, so a slow machine cannot fail it.
      expect(issuer.requests.length - before).toBeLessThanOrEqual(2 + (Date.now() - startedAtMs) / pauseMs)
    }

    await expectBoundedFetches(401, 5000)
    issuer.setOutage('503')
    await expect.poll(askAsStranger, { interval: 250 }).toBe(503)
    await expectBoundedFetches(503, 500)
    issuer.keys.push({ jwk: 'a 200 that is no key set' })
    issuer.setOutage()
    const before = issuer.requests.length
    await expect.poll(() => askAsStranger().then(() => issuer.requests.length)).toBeGreaterThan(before)
    await expectBoundedFetches(503, 500)
    issuer.keys.pop()
    await expect.poll(askAsStranger).toBe(401)
  })

  it('refuses a write, and goes on reading, while another process holds the lock for too long', async ({ expect, onTestFinished }) => {
    const site = await startJwtSite()
    onTestFinished(site.stop)
    const ada = await site.signIn()
    const other = new DatabaseSync(site.env.NUXT_AUTH_SQLITE_PATH)
    other.exec('BEGIN IMMEDIATE')
    const [write, read] = await Promise.all([ada.post('/api/workspaces', { name: 'Late' }), ada.get('/api/workspaces')])
    other.close()
    expect([write, read]).toMatchObject([STORE_OUTAGE, { status: 200 }])
    await ada.post('/api/workspaces', { name: 'Late' })
    expect((await ada.get('/api/workspaces')).body.items.filter(({ name }) => name === 'Late')).toHaveLength(1)
  })

  it('starts while the file is locked, and then recovers with its cache', async ({ expect, onTestFinished }) => {
    const { directory, path, remove } = scratchDirectory()
    const other = new DatabaseSync(path, { timeout: 5000 })
    other.exec('BEGIN EXCLUSIVE')
    const site = await startJwtSite({ directory })
    onTestFinished(() => site.stop().finally(remove))
    await expect.poll(site.log).toContain('"stage":"store"')
    other.exec('ROLLBACK')

    const ada = await site.signIn()
    const write = async () => (await ada.post('/api/probe/write')).status
    expect(await write()).toBe(200)
    // Unannounced, so only a cache can still allow.
    other.exec('UPDATE workspace_members SET role = \'viewer\'')
    expect(await write()).toBe(200)
    other.prepare('INSERT INTO changes (id, subjects, created_at) VALUES (?, ?, ?)').run(randomUUID(), ada.userId, Date.now())
    other.close()
    expect(await write()).toBe(403)
  })

  const canLimitFiles = spawnSync('prlimit', ['--version']).status === 0
  it.runIf(canLimitFiles)('keeps a local session readable, and owns up to a sign-out that failed, while nothing can be written', async ({ expect, onTestFinished }) => {
    const server = await startServer()
    onTestFinished(server.stop)
    const ada = await signUpByApi(server)
    const limitFileSize = bytes => execFileSync('prlimit', [`--pid=${server.pid}`, `--fsize=${bytes}:`])
    const identities = new DatabaseSync(join(server.directory, 'gatehouse.identity.sqlite'), { timeout: 5000 })
    identities.prepare('UPDATE session SET expiresAt = ?').run(new Date(Date.now() + HOUR_MS).toISOString()) // due to be extended
    identities.prepare('UPDATE session SET updatedAt = ?').run(new Date(Date.now() - HOUR_MS).toISOString()) // its use is due to be recorded
    identities.close()

    limitFileSize(0)
    expect((await ada.get('/api/workspaces', { cookie: `${ada.headers.cookie}; unseen=1` })).status).toBe(200)
    expect(await ada.post('/api/workspaces', { name: 'No room' })).toMatchObject(STORE_OUTAGE)
    expect(await ada.post('/api/auth/local/sign-out')).toMatchObject({ status: 503, body: { message: expect.stringContaining('still signed in') } })
    limitFileSize('unlimited')
    expect((await ada.post('/api/auth/local/sign-out')).status).toBe(200)
    expect((await ada.get('/api/workspaces')).status).toBe(401)
  })
})

describe('the feed of changes on Convex', () => {
  async function startFeed(restartDelayMs) {
    const convex = await startConvexStandIn()
    const feed = watchConvexChanges({ url: convex.url, deployKey: convex.deployKey }, restartDelayMs)
    onTestFinished(() => feed.close().finally(convex.close))
    await expect.poll(feed.isCurrent).toBe(true)

    async function commit(subjects, atMs = Date.now(), count = 1) {
      await convex.backend.run(async (ctx) => {
        for (let row = 0; row < count; row++) await ctx.db.insert('changes', { subjects, created_at: atMs, commit_ts: ctx.db.vars.commitTs })
      })
      convex.rerunAll()
    }
    async function expectToHear(subject, atMs) {
      const tick = currentTick()
      await commit(subject, atMs)
      await expect.poll(() => isUnchangedSince(tick, [subject])).toBe(false)
    }
    return { convex, feed, commit, expectToHear }
  }

  it('hears a late commit with an older stamp, and outdates nobody else through that or pruning', async () => {
    const { convex, commit, expectToHear } = await startFeed()
    const [tick, nowMs] = [currentTick(), Date.now()]
    await commit('old', nowMs - HOUR_MS)
    await expectToHear('new', nowMs)
    await expectToHear('late', nowMs - 60_000)

    await (await openStoreOf(convex)).pruneChanges()
    expect((await convex.readTable('changes')).map(({ subjects }) => subjects)).toEqual(['new', 'late'])
    await expectToHear('next')
    expect(isUnchangedSince(tick, ['bystander'])).toBe(true)
  })

  it('hears what the store writes, and is sent the new changes, not all the recent ones', async () => {
    const { convex, feed, commit, expectToHear } = await startFeed()
    const tick = currentTick()
    for (const batch of [1, 2, 3, 4, 5]) {
      await commit('busy', Date.now(), 600)
      await expectToHear(`after-${batch}`)
    }
    async function countRowsForOneChange() {
      const before = convex.countRowsSent()
      await expectToHear('one-more')
      return convex.countRowsSent() - before
    }
    // The first try may come before the subscription has moved on.
    await expect.poll(countRowsForOneChange).toBeLessThanOrEqual(21)
    expect([feed.isCurrent(), isUnchangedSince(tick, ['bystander'])]).toEqual([true, true])

    // Straight to the backend, as another instance's write is, so that only the feed can tell this process of it.
    const backend = createConvexBackend(connectToConvex(convex.env), workspaceOperations)
    const { result: { user, workspace } } = await backend.mutate('provision', { provider: 'jwt', providerUserId: 'ada' })
    await backend.mutate('renameWorkspace', { actor: { userId: user.id }, workspaceId: workspace.id, name: 'Renamed' })
    await expect.poll(() => isUnchangedSince(tick, [workspace.id])).toBe(false)
  })

  it('outdates everything when it overflows, and comes back without another write', async () => {
    const { feed, commit, expectToHear } = await startFeed()
    const tick = currentTick()
    await commit('busy', Date.now(), MAX_FEED_ROWS + 1)
    await expect.poll(() => isUnchangedSince(tick, ['bystander'])).toBe(false)
    expect(feed.isCurrent()).toBe(true)
    await expectToHear('next')
  })

  it('says once that it cannot connect at all', async () => {
    const convex = await startConvexStandIn()
    convex.setSocketOutage('refuse')
    const reported = []
    onTestFinished(addErrorReporter(({ message }) => void reported.push(message)))
    const feed = watchConvexChanges({ url: convex.url, deployKey: convex.deployKey }, 500)
    onTestFinished(() => feed.close().finally(convex.close))
    await expect.poll(() => reported).not.toEqual([])
    convex.setSocketOutage()
    await expect.poll(feed.isCurrent).toBe(true)
    expect(reported).toEqual([expect.stringContaining('subscription to Convex is down')])
  })

  it('comes back after Convex has refused the deploy key for a while', async () => {
    const { convex, feed, expectToHear } = await startFeed(1500)
    convex.faults.refusesDeployKey = true
    convex.dropSockets()
    await expect.poll(() => convex.faults.deployKeyRefusals).toBeGreaterThan(0)
    expect(feed.isCurrent()).toBe(false)
    convex.faults.refusesDeployKey = false
    await expect.poll(feed.isCurrent).toBe(true)
    await expectToHear('next')
  })
})

describe('the feed of changes on SQLite', () => {
  it.each([
    ['is more than it reads at once', ({ commit }) => {
      commit('busy', 2000)
      commit('ada')
      commit('busy', 2000)
    }],
    ['was pruned unread', async ({ commit, store }) => {
      commit('ada', 1, Date.now() - HOUR_MS)
      await store.pruneChanges()
      commit('bob')
    }],
    ['follows the restoring of a backup', ({ commit, database }) => {
      database.exec('DELETE FROM changes; DELETE FROM sqlite_sequence')
      commit('ada')
    }],
  ])('misses no change that %s', async (_name, disturb) => {
    const { path, remove } = scratchDirectory()
    const store = await openStoreOf({ env: { NUXT_AUTH_STORE: 'sqlite', NUXT_AUTH_SQLITE_PATH: path } })
    const database = new DatabaseSync(path)
    onTestFinished(() => {
      database.close()
      remove()
    })
    function commit(subject, count = 1, atMs = Date.now()) {
      const insert = database.prepare('INSERT INTO changes (id, subjects, created_at) VALUES (?, ?, ?)')
      database.exec('BEGIN')
      for (let row = 0; row < count; row++) insert.run(randomUUID(), subject, atMs)
      database.exec('COMMIT')
    }
    const feed = watchSqliteChanges(path)
    commit('earlier', 5)
    await feed.isCurrent()

    const tick = currentTick()
    await disturb({ commit, store, database })
    expect([await feed.isCurrent(), isUnchangedSince(tick, ['ada'])]).toEqual([true, false])
  })
})
