import { findFirst } from './port'
import type { Reader, Stored, Table, Transaction, Writer } from './port'
import { declareTable, field } from './schema'

/**
 * One row for each write that could outdate a cached session. Writers of different subjects never contend here.
 * `subjects` are the ids of users, workspaces and signed-out sessions, separated by spaces.
 */
export const changes = declareTable('changes', {
  fields: {
    subjects: field.text(),
    created_at: field.integer(),
    /** Set on a row that the next change of the same subject replaces. */
    sole_subject: field.addedIn(4, field.nullable(field.text())),
  },
  indexes: { by_time: ['created_at'], by_sole_subject: ['sole_subject'] },
  isFeed: true,
})

export interface Change {
  id: string
  subjects: string[]
  atMs: number
}

export const MAX_CHANGES_LISTED = 2000
/** Far longer than anything stays cached, so no reader can miss a row that still matters to it. */
const KEPT_MS = 10 * 60 * 1000
const PRUNE_BATCH_SIZE = 500

/** Notes whom each write concerns, from the tables' own declarations, so that no rule can forget to. */
export function trackSubjects(db: Transaction): { db: Transaction, listSubjects: () => string[] } {
  const touched = new Set<string>()
  const created = new Set<string>()

  async function noteStored<Row>(table: Table<Row>, id: string, change?: Partial<Row>): Promise<void> {
    const row = table.subjectOf && await db.get(table, id)
    if (row) touched.add(table.subjectOf!(row)).add(table.subjectOf!({ ...row, ...change }))
  }

  return {
    db: {
      ...db,
      async insert<Row>(table: Table<Row>, row: Row): Promise<Stored<Row>> {
        const stored = await db.insert(table, row)
        if (table.subjectOf) touched.add(table.subjectOf(stored))
        created.add(stored.id)
        return stored
      },
      patch: (table, id, change) => noteStored(table, id, change).then(() => db.patch(table, id, change)),
      delete: (table, id) => noteStored(table, id).then(() => db.delete(table, id)),
    },
    // Nobody can have cached a user or workspace that this very write has made.
    listSubjects: () => [...touched].filter(id => !created.has(id)),
  }
}

/**
 * `keepsLatestOnly` is for a feed that gives up when its unread rows are too many, as Convex's does.
 * One user who switches workspace again and again then holds one row of it. Each is a new row, so none goes unnoticed.
 */
export async function recordChange(db: Transaction, subjects: string[], nowMs: number, keepsLatestOnly: boolean): Promise<void> {
  const soleSubject = keepsLatestOnly && subjects.length === 1 ? subjects[0]! : null
  const earlier = soleSubject === null ? null : await findFirst(db, changes.index.by_sole_subject, soleSubject)
  await db.insert(changes, { subjects: subjects.join(' '), created_at: nowMs, sole_subject: soleSubject })
  if (earlier) await db.delete(changes, earlier.id)
}

/** For servers of earlier releases, during an upgrade on Convex. Newest first. A list of `MAX_CHANGES_LISTED` may be incomplete. */
export async function listChanges(db: Reader, sinceMs: number): Promise<Change[]> {
  const rows = await db.list(changes.index.by_time, { from: sinceMs, order: 'desc' }, MAX_CHANGES_LISTED)
  return rows.map(row => ({ id: row.id, subjects: row.subjects.split(' '), atMs: row.created_at }))
}

/** A write of its own: if other writes pruned, they would all contend for the oldest rows. */
export async function pruneChanges(db: Writer): Promise<{ isDone: boolean }> {
  const old = await db.list(changes.index.by_time, { below: db.nowMs - KEPT_MS }, PRUNE_BATCH_SIZE)
  for (const { id } of old) await db.delete(changes, id)
  return { isDone: old.length < PRUNE_BATCH_SIZE }
}
