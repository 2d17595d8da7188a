import { closeSync, mkdirSync, openSync, existsSync } from 'node:fs'
import { dirname } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import type { StatementSync } from 'node:sqlite'
import { setTimeout as sleep } from 'node:timers/promises'
import { authError, err } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'

export interface Database {
  readonly connection: DatabaseSync
  /** Prepared once for each text. */
  statement: (sql: string) => StatementSync
  /** `run` may await this database and nothing else: the transaction holds the connection meanwhile. */
  transaction: <Result>(mode: 'read' | 'write', run: () => Promise<Result>) => Promise<Result>
}

/** For tests. No setting can name it, since a setting's path is made absolute. */
export const IN_MEMORY = ':memory:'

const LOCK_WAIT_MS = 3000
const SQLITE_BUSY = 5
const SQLITE_READONLY = 8
const SQLITE_FULL = 13
const SQLITE_CANTOPEN = 14
const SQLITE_NOTADB = 26

const NOT_WRITABLE = 'names a file that can be read but not written. Let the app write to it, and to its folder.'
const PATH_FAULT_BY_RESULT_CODE = new Map([
  [SQLITE_READONLY, NOT_WRITABLE],
  // The write-ahead log could not be made beside the file.
  [SQLITE_CANTOPEN, NOT_WRITABLE],
  [SQLITE_NOTADB, 'names a file that is not a SQLite database.'],
])

export async function openDatabase(path: string): Promise<Database> {
  const connection = connect(path)
  // FULL: a write that was acknowledged survives a power cut too.
  await whileLocked(async () => connection.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON'))
    .then(() => refuseReadOnly(connection))
    .catch((error: unknown) => {
      connection.close()
      const fault = PATH_FAULT_BY_RESULT_CODE.get(resultCodeOf(error))
      throw fault ? err('ERR_SETTINGS', `NUXT_AUTH_SQLITE_PATH ${fault}`) : error
    })

  const statements = new Map<string, StatementSync>()
  function statement(sql: string): StatementSync {
    if (!statements.has(sql)) statements.set(sql, connection.prepare(sql))
    return statements.get(sql)!
  }

  async function transact<Result>(mode: 'read' | 'write', run: () => Promise<Result>): Promise<Result> {
    // IMMEDIATE takes the write lock before the first read, so what was checked still holds at the commit.
    statement(mode === 'write' ? 'BEGIN IMMEDIATE' : 'BEGIN').run()
    try {
      const result = await run()
      statement('COMMIT').run()
      return result
    }
    catch (error) {
      if (connection.isTransaction) statement('ROLLBACK').run()
      throw error
    }
  }

  let previous: Promise<unknown> = Promise.resolve()
  return {
    connection,
    statement,
    transaction: (mode, run) => whileLocked(() => {
      const turn = previous.then(() => transact(mode, run))
      previous = turn.catch(() => {})
      return turn
    }),
  }
}

function connect(path: string): DatabaseSync {
  if (path === IN_MEMORY) return new DatabaseSync(path)
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
    // Created here for its mode. Never reopened: closing a descriptor drops this process's locks on the file.
    if (!existsSync(path)) closeSync(openSync(path, 'a', 0o600))
    return new DatabaseSync(path)
  }
  catch (cause) {
    throw err('ERR_SETTINGS', 'NUXT_AUTH_SQLITE_PATH names a file that cannot be opened. Check the path and its permissions.', { cause })
  }
}

/** SQLite opens a file that it cannot write without a word. Only a write tells, and this one is taken back. */
function refuseReadOnly(connection: DatabaseSync): void {
  try {
    connection.exec('BEGIN; PRAGMA user_version = 0')
  }
  catch (error) {
    // Another process's lock, or a full disk, still leaves the file fit to open.
    if (resultCodeOf(error) === SQLITE_READONLY) throw error
  }
  finally {
    if (connection.isTransaction) connection.exec('ROLLBACK')
  }
}

/** Waits for another process's lock by sleeping; SQLite's own busy timeout would block every request meanwhile. */
async function whileLocked<Result>(attempt: () => Promise<Result>): Promise<Result> {
  const deadlineMs = Date.now() + LOCK_WAIT_MS
  for (;;) {
    try {
      return await attempt()
    }
    catch (error) {
      const code = resultCodeOf(error)
      if (code === SQLITE_FULL) throw authError('store', inEnglish('outage.diskFull'), error)
      if (code !== SQLITE_BUSY || Date.now() > deadlineMs) throw error
      await sleep(1 + Math.random() * 10)
    }
  }
}

function resultCodeOf(error: unknown): number {
  return ((error as { errcode?: number } | null)?.errcode ?? 0) & 0xFF
}
