// What `gatehouse export` asks of every operation set. No set's own operation can have these names by accident.
import type { GenericDatabaseReader, GenericDataModel, GenericDocument } from 'convex/server'
import type { OperationSet } from '../../domain/operation-set'
import type { TableShape } from '../../domain/port'
import { err } from '../../shared/errors'
import type { Page } from '../../shared/page'
import { COMMIT_FIELD } from './feed'
import { formats } from './tables'

export const DESCRIBE_SET = 'export:describe'
export const READ_DOCUMENTS = 'export:documents'

export interface SetDescription {
  version: number
  /** Null where they are written by hand. */
  tables: TableShape[] | null
}

export interface DocumentRequest {
  table: string
  cursor: string | null
}

const MAX_DOCUMENTS = 1000
/** A quarter of what a query may read. A document has at most 1 MB. */
const MAX_BYTES = 4 * 1024 * 1024

/** As JSON text, since Convex would sort the fields by name, and a table's columns go by their order. */
export function describeSet({ version, tables }: OperationSet): string {
  const withoutCycles = tables?.map(table => ({
    ...table,
    index: Object.fromEntries(Object.entries(table.index).map(([name, index]) => [name, { ...index, table: undefined }])),
  }))
  return JSON.stringify({ version, tables: withoutCycles ?? null } satisfies SetDescription)
}

/** In order of creation. */
export async function readDocuments(
  db: GenericDatabaseReader<GenericDataModel>,
  set: OperationSet,
  { table, cursor }: DocumentRequest,
): Promise<Page<GenericDocument>> {
  const declared = [formats, ...set.tables ?? []].find(({ name }) => name === table)
  if (!declared) throw err('ERR_NOT_FOUND', `${set.name} has no such table.`)
  const { page, isDone, continueCursor } = await db.query(table).paginate({ cursor, numItems: MAX_DOCUMENTS, maximumBytesRead: MAX_BYTES })
  // It means nothing in another store.
  const items = declared.isFeed ? page.map(({ [COMMIT_FIELD]: _, ...document }) => document) : page
  return { items, cursor: isDone ? null : continueCursor }
}
