import { err } from '../../../shared/errors'
import { reportError } from '../../../shared/report'
import { platform } from '../hosting/platform'
import { pruneChangeLog, pruneExpiredEntries, purgeDeletedWorkspaces, purgeErasedUsers, sweepEndedShares, untilDone } from './purge'
import type { RunBatch } from './purge'

/** Yields after each batch, where a run may stop. What is left stays in the store, for the next run on any instance. */
type Job = () => AsyncGenerator<void>

export type JobState = 'done' | 'unfinished' | 'failed'

/** For each job. The batch that is under way always ends. */
interface Limit {
  batches: number
  durationMs: number
}

const jobs = new Map<string, Job>([
  ['erased-users', purgeErasedUsers],
  ['deleted-workspaces', purgeDeletedWorkspaces],
  ['change-log', () => untilDone(pruneChangeLog)],
  ['expired-entries', () => untilDone(pruneExpiredEntries)],
  ['ended-shares', () => untilDone(sweepEndedShares)],
])

const INTERVAL_MS = 10 * 60 * 1000
const NO_LIMIT: Limit = { batches: Infinity, durationMs: Infinity }
/** Within the 10 seconds that the strictest hosts give a function. */
const CRON_LIMIT: Limit = { batches: 200, durationMs: 5000 }
/** Somebody is waiting for an answer meanwhile. */
const REQUEST_LIMIT: Limit = { batches: 5, durationMs: 1000 }
/** The one who is waiting has asked for this very work. */
const CALLERS_LIMIT: Limit = { batches: 50, durationMs: 3000 }

const backgroundRuns = new Map<string, Promise<unknown>>()
/** On a serverless host. A job that is not listed is due. */
const dueAtMsByName = new Map<string, number>()

/** Call it from a Nitro plugin. `runBatch` is called until it is done, every 10 minutes and by the cron route. Returns a disposer. */
export function registerMaintenanceJob(name: string, runBatch: RunBatch): () => void {
  if (jobs.has(name)) throw err('ERR_INTERNAL', `There is a maintenance job named "${name}" already.`)
  const job: Job = () => untilDone(runBatch)
  jobs.set(name, job)
  return () => void (jobs.get(name) === job && jobs.delete(name))
}

/** Says that a job has new work. A server starts on it at once; a serverless host, before it answers this write. */
export function requestMaintenance(name: string): void {
  if (!jobs.has(name)) throw err('ERR_INTERNAL', `There is no maintenance job named "${name}".`)
  if (platform.isServerless) return void dueAtMsByName.delete(name)
  const previousRun = backgroundRuns.get(name) ?? Promise.resolve()
  backgroundRuns.set(name, previousRun.then(() => runJob(name, NO_LIMIT)))
}

/** For a server that outlives its requests. */
export function startMaintenanceTimer(): void {
  // Finishes what a crash or an outage left undone.
  requestMaintenance('erased-users')
  requestMaintenance('deleted-workspaces')
  setInterval(() => [...jobs.keys()].forEach(requestMaintenance), INTERVAL_MS).unref()
}

/** For a cron. Never rejects. */
export async function runScheduledMaintenance(): Promise<Record<string, JobState>> {
  return Object.fromEntries(await Promise.all([...jobs.keys()].map(async name => [name, await runJob(name, CRON_LIMIT)])))
}

/** What a request does in the timer's place. Never rejects. */
export async function runDueMaintenance(): Promise<void> {
  const dueNames = [...jobs.keys()].filter(name => (dueAtMsByName.get(name) ?? 0) <= Date.now())
  await Promise.all(dueNames.map(async (name) => {
    dueAtMsByName.set(name, Date.now() + INTERVAL_MS)
    if (await runJob(name, REQUEST_LIMIT) === 'unfinished') dueAtMsByName.delete(name)
  }))
}

/** For work that its caller would like to see done, and that a job takes up if it is not. Never rejects. */
export function runWithinRequest(job: Job): Promise<JobState> {
  return runWithin(job, CALLERS_LIMIT)
}

function runJob(name: string, limit: Limit): Promise<JobState> {
  return runWithin(jobs.get(name), limit)
}

async function runWithin(job: Job | undefined, limit: Limit): Promise<JobState> {
  const endsAtMs = Date.now() + limit.durationMs
  let batchCount = 0
  try {
    for await (const _batch of job?.() ?? []) {
      if (++batchCount >= limit.batches || Date.now() >= endsAtMs) return 'unfinished'
      // Requests get their turn between batches.
      await new Promise(resolve => setTimeout(resolve))
    }
    return 'done'
  }
  catch (error) {
    reportError(error)
    return 'failed'
  }
}
