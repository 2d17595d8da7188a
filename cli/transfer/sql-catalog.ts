// From what a SQL database says of a table to what a file says of it.
import type { Dialect } from '../../server/auth/stores/sql/dialect'
import type { Source } from './databases'
import type { Column, StoreTable, TableDescription } from './description'

export interface CatalogColumn {
  name: string
  type: string
  kind: Column['kind'] | undefined
  isNullable: boolean
  /** As SQL. */
  defaultSql: string | null
}

export interface CatalogTable extends Omit<StoreTable, 'part' | 'columns'> {
  part: TableDescription['part']
  columns: CatalogColumn[]
  references: { column: string, table: string, onDelete: string }[]
  /** What it has that no description can hold, such as "a trigger". */
  extras: string[]
}

export function describeCatalog(dialect: Dialect, catalog: CatalogTable[]): Pick<Source, 'tables' | 'obstacles'> {
  const obstacles: Source['obstacles'] = []
  const tables = catalog.map((table) => {
    return describeTable(dialect, table, reason => obstacles.push({ name: table.name, reason }))
  })
  return { tables, obstacles }
}

/** Whether the port can run on a table with these columns. */
export function hasOwnColumns(columnNames: string[]): boolean {
  return columnNames.includes('seq') && columnNames.includes('id')
}

function describeTable(dialect: Dialect, table: CatalogTable, refuse: (reason: string) => void): TableDescription {
  const { part, name, indexes, isFeed, isStrict } = table
  const ownNames = part === 'store' ? ['seq', 'id', ...isFeed ? ['xid'] : []] : []
  const columns = table.columns.filter(column => !ownNames.includes(column.name))
  if (part === 'store' && !hasOwnColumns(table.columns.map(column => column.name))) {
    refuse('lacks the column seq or id, so it is no table of an operation set')
    return { part, name, columns: [], indexes: [], uniqueKeys: [], isFeed, isStrict }
  }
  for (const column of columns) {
    const isCarried = column.kind && (part === 'identity' || Object.hasOwn(dialect.types, column.kind))
    if (!isCarried) refuse(`has the column ${column.name} of type ${column.type || 'ANY'}`)
  }
  if (part === 'identity') return { part, name, columns: columns.map(({ name, kind, isNullable }) => ({ name, kind: kind!, isNullable })) }

  for (const extra of table.extras) refuse(`has ${extra}`)
  if (table.references.some(({ column }) => ownNames.includes(column))) refuse('has a foreign key on its id or seq')
  const described = columns.map((column) => {
    const fallback = readDefault(dialect, column)
    if (fallback === undefined) refuse(`has a computed default for ${column.name}`)
    const [reference, second] = table.references.filter(each => each.column === column.name)
    if (second) refuse(`has two foreign keys on ${column.name}`)
    return {
      name: column.name,
      kind: column.kind,
      isNullable: column.isNullable,
      fallback: fallback ?? undefined,
      references: reference?.table,
      onDelete: reference?.onDelete === 'NO ACTION' ? undefined : reference?.onDelete,
    } as StoreTable['columns'][number]
  })
  const uniqueKeys = table.uniqueKeys.filter(key => !ownNames.includes(key.join()))
  return { part, name, columns: described, indexes, uniqueKeys, isFeed, isStrict }
}

/** Null if there is none, and undefined if it is not a plain value. */
function readDefault(dialect: Dialect, { kind, defaultSql }: CatalogColumn): string | number | null | undefined {
  if (defaultSql === null || /^null$/i.test(defaultSql)) return null
  const quoted = /^'((?:[^']|'')*)'(?:::[a-z ]+)?$/.exec(defaultSql)?.[1]?.replaceAll('\'\'', '\'')
  if (kind === 'text') return quoted === undefined ? undefined : dialect.fromStored(quoted)
  const number = Number(quoted ?? defaultSql.replace(/^true$/i, '1').replace(/^false$/i, '0'))
  return Number.isFinite(number) ? number : undefined
}
