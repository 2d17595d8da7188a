// The change log in the order of its commits, so that a reader can go on from the last row that it saw.
import type { GenericDatabaseReader, GenericDataModel } from 'convex/server'
import { changes } from '../../domain/changes'

export const READ_FEED = 'feed:changes'
export const MAX_FEED_ROWS = 2000

/** Convex fills it as a write commits. `_creationTime` is of a transaction's start, so a slow one would land behind a reader. */
export const COMMIT_FIELD = 'commit_ts'
export const COMMIT_INDEX = 'by_commit'

export interface FeedRow {
  /** Convex's time of the commit, in nanoseconds, as text. */
  commit: string
  subjects: string[]
}

/** The rows committed after `after`, oldest first. With null, only the newest, which tells a new reader where to begin. */
export async function readFeed(db: GenericDatabaseReader<GenericDataModel>, after: string | null): Promise<FeedRow[]> {
  // A row from before this field has none, and sorts below zero.
  const later = db.query(changes.name).withIndex(COMMIT_INDEX, range => range.gt(COMMIT_FIELD, BigInt(after ?? 0)))
  const rows = await (after === null ? later.order('desc').take(1) : later.take(MAX_FEED_ROWS))
  return rows.map(row => ({ commit: String(row[COMMIT_FIELD]), subjects: String(row.subjects).split(' ') }))
}
