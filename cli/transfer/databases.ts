// The two ends of a transfer, which each kind of store supplies.
import type { Dialect } from '../../server/auth/stores/sql/dialect'
import type { Contents, Format, Row, TableDescription } from './description'

/** A database that is open for an export. It is never changed, not even migrated. */
export interface Source extends Contents {
  /** What the database holds and a file cannot, each under the name that `--without` takes. */
  obstacles: { name: string, reason: string }[]
  /** In order of creation. */
  readRows: (table: TableDescription, take: (row: unknown[]) => void) => Promise<void>
  /** Asked once every table has been read. */
  recount: (table: TableDescription) => Promise<number>
  close: () => void
}

export type TableName = Pick<TableDescription, 'part' | 'name'>
export type PresentTable = TableName & { columnNames: string[] }

/** A SQL store inside the one transaction of an import, with every other writer kept out. */
export interface Target {
  dialect: Dialect
  /** A table as a statement must write it. */
  locate: (table: TableName) => string
  execute: (sql: string) => Promise<Record<string, unknown>[]>
  listTables: () => Promise<PresentTable[]>
  /** Readies the empty store for data of these versions: it records them, makes the accounts' tables, and lets rows come in any order. */
  prepare: (formats: Format[], emptyTables: PresentTable[]) => Promise<void>
  insert: (table: TableDescription, rows: Iterable<Row>) => Promise<void>
  /** Throws if a reference dangles, and leaves the tables ready for use. */
  finish: (tables: TableDescription[]) => Promise<void>
}
