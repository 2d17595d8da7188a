import { join } from 'node:path'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { expect } from 'vitest'
import { workspaceOperations } from '../../domain/operations'
import { bindOperations, openPortBackend } from '../../server/auth/stores/backend'
import { openDatabase } from '../../server/auth/stores/sqlite/database'
import { createSqliteStore } from '../../server/auth/stores/sqlite/store'

const MAX_WRITES_IN_A_TEST = 2000

/** A batch that is never done then fails its test. Stryker would wait, and could not tell it from a slow machine. */
function withoutEndlessLoops(port) {
  const counts = new Map()
  function write(...task) {
    const name = expect.getState().currentTestName
    counts.set(name, (counts.get(name) ?? 0) + 1)
    if (counts.get(name) > MAX_WRITES_IN_A_TEST) throw new Error('This test writes without end.')
    return port.write(...task)
  }
  return { ...port, write }
}

/** In the place of `tests/store/open.ts`, which takes longer to load than most of these tests take to run. */
async function openSqlite() {
  const directory = mkdtempSync(join(tmpdir(), 'gatehouse-mutation-'))
  const settings = { NUXT_AUTH_SQLITE_PATH: join(directory, 'store.sqlite') }
  const database = await openDatabase(settings.NUXT_AUTH_SQLITE_PATH)
  database.connection.exec('PRAGMA synchronous = OFF')
  const port = withoutEndlessLoops(createSqliteStore(database))
  const store = bindOperations(workspaceOperations, await openPortBackend(port, workspaceOperations))
  return { store, port, settings, close: () => rmSync(directory, { recursive: true }) }
}

export const IS_REAL_CONVEX = false
export const STORE_OPENERS = [['SQLite', openSqlite]]
