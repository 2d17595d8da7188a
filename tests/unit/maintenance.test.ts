import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeEach, expect, it, onTestFinished, vi } from 'vitest'
import { useWorkspaceStore } from '../../server/auth/stores/selected'
import { registerMaintenanceJob, requestMaintenance, runDueMaintenance, runScheduledMaintenance } from '../../server/auth/upkeep/maintenance'
import { registerWorkspacePurger } from '../../server/auth/upkeep/purge'
import { addErrorReporter } from '../../shared/report'

vi.mock('../../server/auth/hosting/platform', () => ({ platform: { isServerless: true } }))
vi.stubEnv('NUXT_AUTH_STORE', 'sqlite')
const directory = mkdtempSync(join(tmpdir(), 'gatehouse-'))
vi.stubEnv('NUXT_AUTH_SQLITE_PATH', join(directory, 'store.sqlite'))
afterAll(() => rmSync(directory, { recursive: true }))

const store = await useWorkspaceStore()
const { userId } = await store.getOrCreateUser({ provider: 'test', providerUserId: 'ada' })
const TEN_MINUTES_MS = 10 * 60 * 1000

// The clock stands still unless a test moves it, so only the counts of batches limit a run.
vi.useFakeTimers({ toFake: ['Date'] })
beforeEach(() => void vi.advanceTimersByTime(TEN_MINUTES_MS))

async function deleteWorkspaces(count) {
  const ids = []
  while (ids.length < count) {
    const { id } = await store.createWorkspace({ actor: { userId }, name: 'Doomed' })
    await store.deleteWorkspace({ actor: { userId }, workspaceId: id })
    ids.push(id)
  }
  return ids
}

function registerJob(runBatch) {
  const spy = vi.fn(runBatch)
  onTestFinished(registerMaintenanceJob('own', spy))
  return spy
}

it('purges more workspaces than the store lists at once, and prunes the change log', async () => {
  await deleteWorkspaces(101)
  vi.advanceTimersByTime(TEN_MINUTES_MS + 1)
  const startedAtMs = Date.now()
  expect(await runScheduledMaintenance()).toEqual({ 'erased-users': 'done', 'deleted-workspaces': 'done', 'change-log': 'done', 'expired-entries': 'done', 'ended-shares': 'done' })
  expect(await store.listDeletedWorkspaces()).toEqual([])
  expect((await store.listChanges(0)).filter(({ atMs }) => atMs < startedAtMs)).toEqual([])
})

it('reports a purge that fails, keeps that workspace for the next run, and purges the others', async () => {
  const [stuck] = await deleteWorkspaces(3)
  const reports = []
  onTestFinished(addErrorReporter(report => reports.push(report)))
  const dispose = registerWorkspacePurger(async id => id === stuck ? Promise.reject(new Error('The bucket is down.')) : { isDone: true })
  expect(await runScheduledMaintenance()).toEqual({ 'erased-users': 'done', 'deleted-workspaces': 'failed', 'change-log': 'done', 'expired-entries': 'done', 'ended-shares': 'done' })
  expect(await store.listDeletedWorkspaces()).toEqual([stuck])
  expect(reports[0].cause).toContain('The bucket is down.')

  dispose()
  await runScheduledMaintenance()
  expect(await store.listDeletedWorkspaces()).toEqual([])
})

it('stops a job that never ends at a count of batches, or when its time is up', async () => {
  const job = registerJob(async () => ({ isDone: false }))
  expect((await runScheduledMaintenance()).own).toBe('unfinished')
  expect(job).toHaveBeenCalledTimes(200)

  job.mockClear().mockImplementation(async () => vi.advanceTimersByTime(2000) && { isDone: false })
  await runScheduledMaintenance()
  expect(job).toHaveBeenCalledTimes(3)
})

it('has requests take a job on until it is done, and then only when asked or after ten minutes', async () => {
  const job = registerJob(async () => ({ isDone: job.mock.calls.length >= 7 }))
  const countAfterRequest = () => runDueMaintenance().then(() => job.mock.calls.length)
  expect([await countAfterRequest(), await countAfterRequest(), await countAfterRequest()]).toEqual([5, 7, 7])
  requestMaintenance('own')
  expect([await countAfterRequest(), await countAfterRequest()]).toEqual([8, 8])
  vi.advanceTimersByTime(TEN_MINUTES_MS)
  expect(await countAfterRequest()).toBe(9)
})

it('refuses a name that is taken, and one that is unknown', () => {
  expect(() => registerMaintenanceJob('change-log', async () => ({ isDone: true }))).toThrow('already')
  expect(() => requestMaintenance('chnage-log')).toThrow('no maintenance job named "chnage-log"')
})
