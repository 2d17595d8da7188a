import type { Field, Index, Value } from '../../../../domain/port'

/** All that differs between the SQL of SQLite and that of Postgres. */
export interface Dialect {
  /** A table's name as a statement must write it. */
  table: (name: string) => string
  /** What follows FROM in a read by this index. */
  source: <Row>(index: Index<Row>) => string
  /** The mark for a statement's nth value, from 1. */
  placeholder: (position: number) => string
  types: Record<Field['kind'], string>
  /** The columns that the store adds to a table. `seq` is the order of creation. */
  ownColumns: (isFeed: boolean) => string[]
  /** What follows the column list of a new table. */
  tableOptions: string
  /** Indexes that the store adds to a table, by name. */
  ownIndexes: (isFeed: boolean) => Record<string, string>
  /** Whether every index ends in `seq`, and puts nulls first, without being told. */
  sortsImplicitly: boolean
  /** Whether a table can name one that is created after it. If not, references are added afterwards. */
  takesForwardReferences: boolean
  /** A value as the database holds it, and back. */
  toStored: (value: Value) => Value
  fromStored: (value: Value) => Value
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`
}
