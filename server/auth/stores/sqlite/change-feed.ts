import { DatabaseSync } from 'node:sqlite'
import type { StatementSync } from 'node:sqlite'
import { noteChanges, noteUnknownChanges } from '../../cache/change-clock'
import type { ChangeFeed } from '../../cache/change-clock'

const MAX_CATCH_UP = 1000

/** Looks for commits before each use of the cache, so that another process's change bites on the next request. */
export function watchSqliteChanges(path: string): ChangeFeed {
  let connection: DatabaseSync | undefined
  let readLastSeq: StatementSync | undefined
  let lastSeq = 0

  function catchUp(): void {
    // A connection of its own: the store's would show a transaction's rows before they are committed.
    // Opened on use: at start the file may be locked, or not migrated yet.
    connection ??= new DatabaseSync(path, { readOnly: true })
    readLastSeq ??= connection.prepare('SELECT coalesce(max(seq), 0) AS seq FROM changes')
    const { seq } = readLastSeq.get() as { seq: number }
    if (seq === lastSeq) return

    const statement = connection.prepare(`SELECT subjects FROM changes WHERE seq > ? AND seq <= ? LIMIT ${MAX_CATCH_UP}`)
    const rows = statement.all(lastSeq, seq) as { subjects: string }[]
    // Some were pruned or are past the limit, or a restored backup has set the count back.
    if (rows.length !== seq - lastSeq) noteUnknownChanges()
    else noteChanges(rows.flatMap(({ subjects }) => subjects.split(' ')))
    lastSeq = seq
  }

  return {
    isCurrent() {
      try {
        catchUp()
        return true
      }
      catch {
        return false // the store's own read will name the fault
      }
    },
  }
}
