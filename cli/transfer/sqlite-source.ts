import { DatabaseSync } from 'node:sqlite'
import { quoteName } from '../../server/auth/stores/sql/dialect'
import { sqliteDialect } from '../../server/auth/stores/sqlite/port'
import type { Source } from './databases'
import { columnsOf, IDENTITY_PREFIX, transferError } from './description'
import type { Column, Format, TableDescription } from './description'
import { describeCatalog } from './sql-catalog'
import type { CatalogTable } from './sql-catalog'

/** In the order of SQLite's own rules for a column's affinity. */
const KIND_BY_TYPE: [RegExp, Column['kind']][] = [
  [/INT/i, 'integer'],
  [/CHAR|CLOB|TEXT/i, 'text'],
  [/REAL|FLOA|DOUB/i, 'real'],
  [/^DATE$/i, 'time'],
]
/** No pragma tells of these, so they are looked for in the table's SQL. */
const UNCARRIED_CLAUSES = /\b(?:CHECK|COLLATE|DEFERRABLE|ON\s+CONFLICT|WITHOUT\s+ROWID|VIRTUAL|AS)\b/gi
const QUOTES_AND_COMMENTS = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[\s\S]*?\*\//g

type Select = <Result>(sql: string, ...values: string[]) => Result[]
type SchemaEntry = { type: string, name: string, sql: string }

/** The name of a file's table in SQLite, where accounts have a file of their own and no prefix. */
export function sqliteNameOf({ part, name }: Pick<TableDescription, 'part' | 'name'>): string {
  return part === 'identity' ? name.slice(IDENTITY_PREFIX.length) : name
}

export function openSqliteSource(path: string, part: TableDescription['part']): Source {
  const connection = new DatabaseSync(path, { readOnly: true, timeout: 3000 })
  const select: Select = (sql, ...values) => connection.prepare(sql).all(...values) as never
  // One snapshot, from the first read on.
  connection.exec('BEGIN')
  const entries = select<SchemaEntry>(`SELECT type, name, sql FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*'`)
  const prefix = part === 'identity' ? IDENTITY_PREFIX : ''
  const catalog = entries
    .filter(({ type, name }) => type === 'table' && name !== 'formats')
    .map(entry => ({ ...readTable(select, entry), part, name: prefix + entry.name }))
  const { tables, obstacles } = describeCatalog(sqliteDialect, catalog)
  const others = entries.filter(({ type }) => type === 'view' || type === 'trigger')

  return {
    formats: entries.some(({ name }) => name === 'formats') ? select<Format>('SELECT name, version FROM formats') : [],
    tables,
    obstacles: [...obstacles, ...others.map(({ type, name }) => ({ name, reason: `is a ${type}` }))],
    async readRows(table, take) {
      const order = part === 'store' ? 'seq' : 'rowid'
      const selected = columnsOf(table).map(selectSql)
      const statement = connection.prepare(`SELECT ${selected} FROM ${quoteName(sqliteNameOf(table))} ORDER BY ${order}`)
      statement.setReturnArrays(true)
      try {
        for (const row of statement.iterate()) take(row as unknown as unknown[])
      }
      catch (cause) {
        const isTooLarge = (cause as NodeJS.ErrnoException).code === 'ERR_OUT_OF_RANGE'
        throw isTooLarge ? transferError(`${table.name} holds an integer that is too large to carry exactly.`) : cause
      }
    },
    recount: async table => select<{ count: number }>(`SELECT count(*) AS count FROM ${quoteName(sqliteNameOf(table))}`)[0]!.count,
    close: () => connection.close(),
  }
}

/** Better Auth writes a time in ISO form, and also reads one in milliseconds. */
function selectSql({ name, kind }: Column): string {
  const column = quoteName(name)
  if (kind !== 'time') return column
  return `iif(typeof(${column}) = 'integer', strftime('%Y-%m-%dT%H:%M:%fZ', ${column} / 1000.0, 'unixepoch'), ${column})`
}

function readTable(select: Select, { name, sql }: SchemaEntry): Omit<CatalogTable, 'part' | 'name'> {
  const bareSql = sql.replace(QUOTES_AND_COMMENTS, ' ')
  const extras = (bareSql.match(UNCARRIED_CLAUSES) ?? []).map(clause => `the clause ${clause.toUpperCase()}`)

  const columns = select<{ name: string, type: string, notnull: number, dflt_value: string | null }>(
    'SELECT * FROM pragma_table_xinfo(?)',
    name,
  )
  const foreignKeys = select<{ seq: number, from: string, table: string, to: string | null, on_update: string, on_delete: string }>(
    'SELECT * FROM pragma_foreign_key_list(?)', name)
  for (const key of foreignKeys) {
    const isPlain = key.seq === 0 && key.to === 'id' && key.on_update === 'NO ACTION'
    if (!isPlain) extras.push(`a foreign key on ${key.from} that is not a plain one to an id`)
  }

  const listed = select<{ name: string, unique: number, origin: string, partial: number }>(
    'SELECT * FROM pragma_index_list(?) ORDER BY name',
    name,
  )
  const indexes = listed
    .map((index) => {
      const key = select<{ name: string | null, desc: number, coll: string }>('SELECT * FROM pragma_index_xinfo(?) WHERE key', index.name)
      const isPlain = !index.partial && key.every(part => part.name !== null && !part.desc && part.coll === 'BINARY')
      if (!isPlain) extras.push(`the index ${index.name}, which is partial, descending, collated or on an expression`)
      return { name: index.name, fields: key.map(part => part.name!), isUnique: index.unique === 1, isNamed: index.origin === 'c' }
    })

  return {
    columns: columns.map(({ name, type, notnull, dflt_value: defaultSql }) => {
      const [, kind] = KIND_BY_TYPE.find(([pattern]) => pattern.test(type)) ?? []
      return { name, type, kind, isNullable: !notnull, defaultSql }
    }),
    references: foreignKeys.map(key => ({ column: key.from, table: key.table, onDelete: key.on_delete })),
    indexes: indexes.filter(({ isNamed }) => isNamed).map(({ isNamed, ...index }) => index),
    uniqueKeys: indexes.filter(({ isNamed }) => !isNamed).map(({ fields }) => fields),
    isFeed: /\bAUTOINCREMENT\b/i.test(bareSql),
    isStrict: /\bSTRICT\s*$/i.test(bareSql),
    extras,
  }
}
