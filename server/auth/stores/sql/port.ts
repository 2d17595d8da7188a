import { randomUUID } from 'node:crypto'
import type { Index, Range, Stored, Table, Transaction, Value } from '../../../../domain/port'
import { invalidCursorError } from '../../../../shared/errors'
import { quoteName } from './dialect'
import type { Dialect } from './dialect'

export type SqlRow = Record<string, Value>

/** Runs one statement in the open transaction, and gives its rows. */
export type Execute = (sql: string, values: Value[]) => SqlRow[] | Promise<SqlRow[]>

/** Takes a value for the statement that is being written, and gives its placeholder. */
type Bind = (value: Value) => string

/** The port over any SQL database. Table and column names come from the code. Every value is a bound parameter. */
export function sqlPort(dialect: Dialect, execute: Execute): Transaction {
  function run(write: (bind: Bind) => string): SqlRow[] | Promise<SqlRow[]> {
    const values: Value[] = []
    const sql = write(value => dialect.placeholder(values.push(dialect.toStored(value))))
    return execute(sql, values)
  }

  function toRow<Row>({ seq, xid, ...columns }: SqlRow): Stored<Row> {
    for (const name in columns) columns[name] = dialect.fromStored(columns[name]!)
    return columns as Stored<Row>
  }

  function scan<Row>(index: Index<Row>, range: Range, limit: number, after?: Value[]): SqlRow[] | Promise<SqlRow[]> {
    return run((bind) => {
      const conditions = rangeConditions(index, range, bind)
      if (after) conditions.push(afterCondition(index, range, after, bind))
      const where = conditions.join(' AND ') || 'TRUE'
      return `SELECT * FROM ${dialect.source(index)} WHERE ${where} ORDER BY ${orderOf(dialect, index, range)} LIMIT ${limit | 0}`
    })
  }

  return {
    async get(table, id) {
      const [row] = await run(bind => `SELECT * FROM ${dialect.table(table.name)} WHERE id = ${bind(id)}`)
      return row ? toRow(row) : null
    },
    list: async (index, range, limit) => (await scan(index, range, limit)).map(row => toRow(row)),
    async page(index, range, { cursor, limit }) {
      const sortKey = sortKeyOf(index, range)
      const rows = await scan(index, range, limit + 1, cursor === null ? undefined : decodeCursor(cursor, index.table, sortKey))
      const last = rows.length > limit ? rows[limit - 1] : undefined
      return {
        items: rows.slice(0, limit).map(row => toRow(row)),
        cursor: last ? Buffer.from(JSON.stringify(sortKey.map(field => dialect.fromStored(last[field]!)))).toString('base64url') : null,
      }
    },
    async insert(table, row) {
      const stored = { ...row, id: randomUUID() }
      const columns = Object.keys(stored).map(quoteName)
      await run(bind => `INSERT INTO ${dialect.table(table.name)} (${columns}) VALUES (${Object.values<Value>(stored).map(bind)})`)
      return stored
    },
    async patch(table, id, changes) {
      await run((bind) => {
        const assignments = Object.entries(changes as SqlRow).map(([column, value]) => `${quoteName(column)} = ${bind(value)}`)
        return `UPDATE ${dialect.table(table.name)} SET ${assignments} WHERE id = ${bind(id)}`
      })
    },
    async delete(table, id) {
      await run(bind => `DELETE FROM ${dialect.table(table.name)} WHERE id = ${bind(id)}`)
    },
  }
}

function sortKeyOf<Row>(index: Index<Row>, { equal = [] }: Range): string[] {
  return [...index.fields.slice(equal.length), 'seq']
}

/** By the whole index: Postgres does not see that a field which IS NULL is constant, and would sort. */
function orderOf<Row>(dialect: Dialect, index: Index<Row>, { order }: Range): string {
  const [direction, nulls] = order === 'desc' ? ['DESC', ' NULLS LAST'] : ['ASC', ' NULLS FIRST']
  const needsNulls = (field: string): boolean => !dialect.sortsImplicitly && index.table.fields?.[field]?.isNullable === true
  return [...index.fields, 'seq'].map(field => `${quoteName(field)} ${direction}${needsNulls(field) ? nulls : ''}`).join(', ')
}

function equals(field: string, value: Value, bind: Bind): string {
  return value === null ? `${quoteName(field)} IS NULL` : `${quoteName(field)} = ${bind(value)}`
}

function rangeConditions<Row>(index: Index<Row>, range: Range, bind: Bind): string[] {
  const { equal = [], from, below } = range
  const bounded = quoteName(index.fields[equal.length] ?? 'seq')
  const conditions = equal.map((value, at) => equals(index.fields[at]!, value, bind))
  if (from !== undefined) conditions.push(`${bounded} >= ${bind(from)}`)
  if (below !== undefined) conditions.push(`${bounded} < ${bind(below)}`)
  return conditions
}

/** The rows that come after the one whose sort key is `key`. */
function afterCondition<Row>(index: Index<Row>, range: Range, key: Value[], bind: Bind): string {
  const fields = sortKeyOf(index, range)
  const isDescending = range.order === 'desc'
  const meetsNulls = key.includes(null) || (isDescending && fields.some(field => index.table.fields?.[field]?.isNullable))
  // This form is one seek in the index.
  if (!meetsNulls) return `(${fields.map(quoteName)}) ${isDescending ? '<' : '>'} (${key.map(bind)})`

  // A null sorts first, and compares as neither less nor greater.
  function beyond(field: string, value: Value): string {
    if (value === null) return isDescending ? 'FALSE' : `${field} IS NOT NULL`
    return isDescending ? `(${field} < ${bind(value)} OR ${field} IS NULL)` : `${field} > ${bind(value)}`
  }
  const alternatives = fields.map((field, at) => {
    const sameSoFar = fields.slice(0, at).map((earlier, earlierAt) => equals(earlier, key[earlierAt]!, bind))
    return [...sameSoFar, beyond(quoteName(field), key[at]!)].join(' AND ')
  })
  return `(${alternatives.join(' OR ')})`
}

/** A cursor only moves within the range that the caller may read anyway, so it needs no signature. */
function decodeCursor<Row>(cursor: string, table: Table<Row>, sortKey: string[]): Value[] {
  let key: unknown
  try {
    key = JSON.parse(Buffer.from(cursor, 'base64url').toString())
  }
  catch {
    throw invalidCursorError()
  }
  if (!Array.isArray(key) || key.length !== sortKey.length) throw invalidCursorError()
  if (!sortKey.every((field, at) => fits(table, field, key[at]))) throw invalidCursorError()
  return key
}

/** Postgres would answer a value of the wrong type with an error, which counts as an outage. */
function fits<Row>(table: Table<Row>, field: string, value: unknown): boolean {
  const kind = field === 'seq' ? 'integer' : table.fields?.[field]?.kind
  if (value === null) return field !== 'seq'
  if (kind === 'integer') return Number.isSafeInteger(value)
  return (kind !== 'real' && typeof value === 'string') || (kind !== 'text' && Number.isFinite(value))
}
