import type { Action } from '../shared/hooks'
import type { Page, PageRequest } from '../shared/page'

/** What every store keeps without conversion. Times are milliseconds since 1970. */
export type Value = string | number | null

export type Stored<Row> = Row & { id: string }

export interface Field<Type extends Value = Value> {
  readonly kind: 'text' | 'integer' | 'real'
  readonly isNullable: boolean
  /** The table whose id it holds. */
  readonly references?: string
  /** Set where the row that it names may be deleted first. */
  readonly mayDangle?: boolean
  /** The version of the format that added it to an existing table. Older rows read as `fallback`. */
  readonly since?: number
  readonly fallback?: Value
  /** Carries the value's type; never set. */
  readonly type?: Type
}

export type Fields = Readonly<Record<string, Field>>

export interface Table<Row> {
  readonly name: string
  /** Carries the row's type; never set. */
  readonly row?: Row
  /** Set by `declareTable`. */
  readonly fields?: Fields
  /** Set on the log of changes, to which a store adds what it needs to follow the commits. */
  readonly isFeed?: boolean
  /** The user or workspace whose cached sessions a write to this row outdates. */
  subjectOf?(row: Stored<Row>): string
}

export interface Index<Row> {
  readonly table: Table<Row>
  readonly name: string
  /** Rows with equal fields are in order of creation. */
  readonly fields: readonly string[]
}

export interface DeclaredIndex<Row = unknown> extends Index<Row> {
  readonly isUnique: boolean
  readonly since: number
}

/** What a store needs to know of a table. */
export interface TableShape {
  readonly name: string
  readonly since: number
  readonly fields: Fields
  readonly index: Readonly<Record<string, Omit<DeclaredIndex, 'table'>>>
  /** Other processes follow its new rows, so a SQL store keeps the order of their commits. */
  readonly isFeed: boolean
}

/** The tables of one operation set. Raising `version` is the migration step, for every store. */
export interface DataFormat {
  readonly name: string
  readonly version: number
  readonly tables: readonly TableShape[]
}

export interface Range {
  /** The values of the index's leading fields. */
  equal?: Value[]
  /** Bounds on the next field: at least `from`, less than `below`. */
  from?: string | number
  below?: string | number
  order?: 'asc' | 'desc'
}

/** A consistent snapshot. There is no way to read without an index or a limit, and no clock: Convex caches reads. */
export interface Reader {
  /** Null for an id that is unknown, malformed or of another table. */
  get: <Row>(table: Table<Row>, id: string) => Promise<Stored<Row> | null>
  list: <Row>(index: Index<Row>, range: Range, limit: number) => Promise<Stored<Row>[]>
  /** At most once in an operation, as Convex demands. */
  page: <Row>(index: Index<Row>, range: Range, request: Required<PageRequest>) => Promise<Page<Stored<Row>>>
}

/** A serializable transaction: all of it commits, or none. */
export interface Transaction extends Reader {
  insert: <Row>(table: Table<Row>, row: NoInfer<Row>) => Promise<Stored<Row>>
  patch: <Row>(table: Table<Row>, id: string, changes: Partial<NoInfer<Row>>) => Promise<void>
  delete: <Row>(table: Table<Row>, id: string) => Promise<void>
}

/** What a mutation gets. It may be run more than once, so it must have no effect but through this. */
export interface Writer extends Transaction {
  readonly nowMs: number
  /** Queues a hook, which fires only after the commit. */
  emit: (action: Action) => void
}

/** All that a database must offer to be a store. The rules, the audit log and the app's own operations then run on it. */
export interface StorePort {
  /** Creates or migrates a format's tables, and refuses data of a newer version. Several processes may call it at once. */
  prepare: (format: DataFormat) => Promise<void>
  read: <Result>(run: (db: Reader) => Promise<Result>) => Promise<Result>
  /** Rolls back and passes the error on if `run` throws. After a conflict it may call `run` again. */
  write: <Result>(run: (db: Transaction) => Promise<Result>) => Promise<Result>
}

/** For a table whose Convex schema and SQLite migrations are written by hand. `declareTable` makes both. */
export function defineTable<Row>(name: string, subjectOf?: Table<Row>['subjectOf']): Table<Row> {
  return { name, subjectOf }
}

export function defineIndex<Row>(table: Table<Row>, name: string, fields: (keyof Row & string)[]): Index<Row> {
  return { table, name, fields }
}

/** The index that every table has. */
export function creationOrder<Row>(table: Table<Row>): Index<Row> {
  return { table, name: 'by_creation_time', fields: [] }
}

export async function findFirst<Row>(db: Reader, index: Index<Row>, ...equal: Value[]): Promise<Stored<Row> | null> {
  const [row] = await db.list(index, { equal }, 1)
  return row ?? null
}
