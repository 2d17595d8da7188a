import type { StorePort, Transaction } from '../../../../domain/port'
import { authError } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import { sqlPort } from '../sql/port'
import { mergingReads, sharingSnapshots } from './batching'
import { TIMEOUT_MS } from './database'
import type { PostgresDatabase } from './database'
import { postgresDialect } from './dialect'
import { codeOf, rethrowAsRefusal } from './faults'
import { formatsTable, migrateFormat } from './migrate'

/** A serialization failure, a deadlock, and a unique key that another transaction has just taken. None has applied anything. */
const CONFLICT_CODES = ['40001', '40P01', '23505']
/** A wrong value, a wrong name, and any statement that follows one of those. */
const BAD_STATEMENT_CODE = /^(?:22|42|25P02)/
const SHARED_ATTEMPTS = 2
const MAX_ATTEMPTS = 4
const MAX_FIRST_ATTEMPTS_AT_ONCE = 4
const MAX_WAIT_MS = 15_000

/** A scan of a small table would count as a read of all of it, and conflict with every write. */
const USE_INDEXES = 'SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off'
/** So that a frozen or vanished instance holds no lock for longer than it would have waited itself. */
const BOUND_LOCKS = `SET LOCAL idle_in_transaction_session_timeout = ${TIMEOUT_MS}; SET LOCAL statement_timeout = ${TIMEOUT_MS}`

const storesByDatabase = new WeakMap<PostgresDatabase, StorePort>()

/** The same one for each pool, so that every operation set waits in the same queues. */
export function createPostgresStore(database: PostgresDatabase): StorePort {
  if (!storesByDatabase.has(database)) storesByDatabase.set(database, createStore(database))
  return storesByDatabase.get(database)!
}

function createStore(database: PostgresDatabase): StorePort {
  const dialect = postgresDialect(database.schema)

  /**
   * Writers share a lock, which one that keeps meeting conflicts takes for itself. So a crowd on one row forms a queue,
   * and nobody runs out of attempts. LOCK takes no snapshot, so the transaction sees all that it has waited for.
   */
  function beginWrite(attempt: number): string {
    const mode = attempt <= SHARED_ATTEMPTS ? 'ROW SHARE' : 'EXCLUSIVE'
    return `BEGIN ISOLATION LEVEL SERIALIZABLE; ${USE_INDEXES}; ${BOUND_LOCKS}; LOCK ${formatsTable(database.schema)} IN ${mode} MODE`
  }

  // Writers wait here, and not on a connection, so they leave half the pool to reads. Retries do not race each other again.
  const [firstAttempts, retries] = [createQueue(MAX_FIRST_ATTEMPTS_AT_ONCE), createQueue(1)]
  let lastCommitAtMs = -Infinity

  async function write<Result>(run: (db: Transaction) => Promise<Result>): Promise<Result> {
    const startedAtMs = performance.now()

    async function transact(attempt: number): Promise<Result> {
      // A queue that moves is worth waiting in. One that stands still means that the server has gone silent.
      const deadlineMs = Math.min(Math.max(startedAtMs, lastCommitAtMs) + TIMEOUT_MS, startedAtMs + MAX_WAIT_MS)
      const timeLeftMs = deadlineMs - performance.now()
      if (timeLeftMs <= 0) throw busyError()
      const result = await database.transaction(beginWrite(attempt), query => run(sqlPort(dialect, mergingReads(query))), timeLeftMs)
      lastCommitAtMs = performance.now()
      return result
    }

    for (let attempt = 1; ; attempt++) {
      try {
        return await (attempt === 1 ? firstAttempts : retries)(() => transact(attempt))
      }
      catch (error) {
        if (!CONFLICT_CODES.includes(codeOf(error))) rethrowAsRefusal(error)
        if (attempt === MAX_ATTEMPTS) throw busyError(error)
      }
    }
  }

  const inSnapshot = sharingSnapshots(
    run => database.transaction('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', query => run(mergingReads(query))),
    error => BAD_STATEMENT_CODE.test(codeOf(error)),
  )

  return {
    prepare: format => migrateFormat(database, format),
    read: run => inSnapshot(execute => run(sqlPort(dialect, execute))).catch(rethrowAsRefusal),
    write,
  }
}

function busyError(cause?: unknown): Error {
  return authError('store', inEnglish('outage.storeBusy'), cause)
}

/** Runs tasks in order of arrival, at most `width` at once. */
function createQueue(width: number): <Result>(task: () => Promise<Result>) => Promise<Result> {
  const waiting: (() => void)[] = []
  let runningCount = 0
  return async (task) => {
    if (runningCount < width) runningCount++
    else await new Promise<void>(resolve => waiting.push(resolve))
    try {
      return await task()
    }
    finally {
      const next = waiting.shift()
      if (next) next()
      else runningCount--
    }
  }
}
