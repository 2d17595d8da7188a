// `nuxt-gatehouse/drizzle`: a condition as SQL, for SQLite and Postgres. It selects the rows that `matchesCondition` would.
import { Column, getTableColumns, is, SQL, sql, Table } from 'drizzle-orm'
import type { SQLChunk } from 'drizzle-orm'
import { LONG_LIST, readCondition } from '../shared/access/conditions'
import type { Condition, Order, Reading, Scalar } from '../shared/access/conditions'
import { RESTRICTED_FIELD } from '../shared/access/matches'
import { authError } from '../shared/errors'
import { reportError } from '../shared/report'
import { describeColumn } from './columns'
import type { Comparable } from './columns'

type Columns = Readonly<Record<string, unknown>>
/** True and false are kept apart from SQL, so that the planner sees only what matters. */
type Part = SQL | boolean

const OPERATORS = { $lt: '<', $lte: '<=', $gt: '>', $gte: '>=' }

const asSql: Reading<Part, Columns> = {
  constant: value => value,
  and: (left, right) => left === false || right === true ? left : left === true || right === false ? right : sql`(${left} and ${right})`,
  or: (left, right) => left === true || right === false ? left : left === false || right === true ? right : sql`(${left} or ${right})`,
  // SQL's "unknown" stands for false here. AND and OR keep that so, and a plain NOT would not.
  not: part => typeof part === 'boolean' ? !part : sql`not coalesce(${part}, false)`,
  equals: (columns, field, value) => isAmong(findColumn(columns, field), [value]),
  isAmong: (columns, field, values) => recallIsAmong(findColumn(columns, field), values),
  isOrdered: (columns, field, order, bound) => isOrdered(findColumn(columns, field), order, bound),
}

/**
 * The condition that `listAllowed` hands a query, for its `where`. `table` may also be an object of columns by field,
 * such as a subquery. A field with no column selects nothing, and is reported.
 */
export function toDrizzle(condition: Condition, table: Table | object): SQL {
  let part: Part = false
  try {
    part = readCondition(condition, asSql, is(table, Table) ? getTableColumns(table) : table as Columns)
  }
  catch (cause) {
    reportError(authError('filter', 'A condition cannot be written as SQL, so it selects no row.', cause))
  }
  return typeof part === 'boolean' ? sql.raw(part ? '1 = 1' : '1 = 0') : new SQL(flatten(part, []))
}

/** Drizzle copies its settings and its results at each level of nesting, so one level is quicker to write out. */
function flatten({ queryChunks }: SQL, chunks: SQLChunk[]): SQLChunk[] {
  for (const chunk of queryChunks) {
    if (chunk instanceof SQL) flatten(chunk, chunks)
    else chunks.push(chunk)
  }
  return chunks
}

const described = new WeakMap<object, Comparable>()

/** Null for `restricted` in a table that has none. */
function findColumn(columns: Columns, field: string): Comparable | null {
  const column = columns[field]
  if (is(column, Column)) return described.get(column) ?? described.set(column, describeColumn(column)).get(column)!
  if (field === RESTRICTED_FIELD && column === undefined) return null
  throw new TypeError(`The table has no column for the field ${field}.`)
}

const writtenLists = new WeakMap<readonly Scalar[], WeakMap<Comparable, Part>>()

/** A member's shared ids are written out once, not for each request. Only a frozen list is sure to be the same next time. */
function recallIsAmong(column: Comparable | null, values: readonly Scalar[]): Part {
  if (!column || values.length < LONG_LIST) return isAmong(column, values)
  const written = writtenLists.get(values) ?? new WeakMap<Comparable, Part>()
  const part = written.get(column) ?? isAmong(column, values)
  if (!written.has(column) && Object.isFrozen(values)) writtenLists.set(values, written.set(column, part))
  return part
}

function isAmong(column: Comparable | null, values: readonly Scalar[]): Part {
  if (!column) return values.includes(null)
  const stored = new Set(values.map(value => value === null ? undefined : column.toEqual(value)))
  stored.delete(undefined)
  const isListed = stored.size > 0 && column.isAmong([...stored as Set<string | number | boolean>])
  return asSql.or(isListed, values.includes(null) && sql`${column.column} is null`)
}

function isOrdered(column: Comparable | null, order: Order, bound: string | number): Part {
  const limit = column?.toBound(bound)
  return column && limit ? sql`${column.ordered} ${sql.raw(OPERATORS[order])} ${limit}` : false
}
