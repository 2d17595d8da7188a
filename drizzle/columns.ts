// A database converts a value to its column's type, or fails on it. Here it is converted first, by the rules of `matches.ts`.
import { sql, StringChunk } from 'drizzle-orm'
import type { Column, SQL } from 'drizzle-orm'
import { toTimeMs } from '../shared/access/matches'

type Value = string | number | boolean

export interface Comparable {
  column: Column
  /** What the column holds where it equals `value`. Undefined if it never can. */
  toEqual: (value: Value) => Value | undefined
  isAmong: (stored: Value[]) => SQL
  /** The column, in the order that memory has. */
  ordered: SQL | Column
  /** Undefined if the column has no order with `bound`. */
  toBound: (bound: string | number) => SQL | undefined
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/
const POSTGRES_TEXT = /^Pg(?:Text|Varchar|UUID|Enum(?:Object)?Column)$/
const POSTGRES_INTEGER = /^Pg(?:Small|Big)?(?:Int(?:eger)?|Serial)(?:53|64)?$/
/** Postgres keeps neither, and a driver would turn half a surrogate pair into another character. */
const UNSTORABLE = /[\0\p{Cs}]/u

export function describeColumn(column: Column): Comparable {
  const { columnType, dataType } = column
  if (columnType.startsWith('SQLite')) {
    if (dataType === 'string' && columnType === 'SQLiteText') return sqliteColumn(column, sql`${column} collate binary`, toText, asText)
    if (dataType === 'number') return sqliteColumn(column, column, toNumber, asNumber)
    if (dataType === 'boolean') return sqliteColumn(column, column, value => typeof value === 'boolean' ? Number(value) : undefined)
    if (dataType === 'date') return sqliteTime(column)
  }
  if (POSTGRES_TEXT.test(columnType)) return postgresText(column)
  if (POSTGRES_INTEGER.test(columnType)) return postgresInteger(column)
  if (columnType === 'PgDoublePrecision') return postgresColumn(column, column, 'float8', toNumber, asNumber)
  // Through text, as the driver reads it: 0.1 is another number in four bytes.
  if (columnType === 'PgReal') return postgresColumn(column, sql`${column}::text::float8`, 'float8', toNumber, asNumber)
  if (columnType === 'PgBoolean') return postgresColumn(column, column, 'boolean', value => typeof value === 'boolean' ? value : undefined)
  if (columnType === 'PgTimestamp') {
    const timeMs = sql`floor(extract(epoch from ${column}) * 1000)`
    return postgresColumn(column, timeMs, 'numeric', toTime, toTime)
  }
  throw new TypeError(`The column ${column.name} is a ${columnType}, which a condition cannot compare.`)
}

function toText(value: Value): string | undefined {
  return typeof value === 'string' && !UNSTORABLE.test(value) ? value : undefined
}

function asText(bound: string | number): string | undefined {
  if (typeof bound === 'string' && UNSTORABLE.test(bound)) throw new TypeError('A bound holds a character that no database can compare.')
  return toText(bound)
}

function toNumber(value: Value): number | undefined {
  return Number.isFinite(Number(value)) && String(Number(value)) === String(value) ? Number(value) : undefined
}

function asNumber(bound: string | number): number | undefined {
  return typeof bound === 'number' ? bound : undefined
}

/** As text, which holds all of a bigint. */
function toInteger(value: Value, bits: number): string | undefined {
  const text = String(value)
  return /^(?:0|-?[1-9]\d{0,18})$/.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text) ? text : undefined
}

function toTime(value: Value): number | undefined {
  const timeMs = toTimeMs(value)
  return Number.isNaN(timeMs) ? undefined : timeMs
}

function sqliteTime(column: Column): Comparable {
  const msPerUnit = (column as Column & { mode: string }).mode === 'timestamp' ? 1000 : 1
  function toStored(value: Value): number | undefined {
    const timeMs = toTime(value)
    return timeMs === undefined ? undefined : timeMs / msPerUnit
  }
  return sqliteColumn(column, column, toStored, toStored)
}

type ToBound = (bound: string | number) => Value | undefined

function sqliteColumn(column: Column, compared: SQL | Column, toEqual: Comparable['toEqual'], toBound?: ToBound): Comparable {
  return {
    column,
    toEqual,
    ordered: compared,
    isAmong(stored) {
      if (stored.length === 1) return sql`${compared} = ${stored[0]}`
      // A list is one parameter, since there is a limit on their number. SQLite indexes it for each query, and a sorted one quicker.
      return sql`${compared} in (select value from json_each(${JSON.stringify(stored.toSorted((a, b) => a < b ? -1 : 1))}))`
    },
    toBound(bound) {
      const limit = toBound?.(bound)
      return limit === undefined ? undefined : sql`${limit}`
    },
  }
}

function postgresText(column: Column): Comparable {
  const isUuid = column.columnType === 'PgUUID'
  const toEqual = (value: Value): string | undefined => isUuid && !UUID.test(String(value)) ? undefined : toText(value)
  const compared = column.columnType.startsWith('PgEnum') ? sql`${column}::text` : column
  return { ...postgresColumn(column, compared, isUuid ? 'uuid' : 'text', toEqual, asText), ordered: sql`${column}::text collate "C"` }
}

/** A list has the column's own type: Postgres hashes no other, and would search it from the start for each row. */
function postgresInteger(column: Column): Comparable {
  const bits = column.columnType.startsWith('PgBig') ? 64 : column.columnType.startsWith('PgSmall') ? 16 : 32
  return {
    ...postgresColumn(column, column, `int${bits / 8}`, value => toInteger(value, bits)),
    toBound(bound) {
      if (typeof bound !== 'number') return undefined
      // A whole number keeps the column's index in use.
      return Number.isSafeInteger(bound) ? sql`${bound}::bigint` : sql`${bound}::numeric`
    },
  }
}

function postgresColumn(
  column: Column,
  compared: SQL | Column,
  type: string,
  toEqual: Comparable['toEqual'],
  toBound?: ToBound,
): Comparable {
  const cast = new StringChunk(type)
  return {
    column,
    toEqual,
    ordered: compared,
    isAmong(stored) {
      if (stored.length === 1) return sql`${compared} = ${stored[0]}::${cast}`
      const literal = `{${stored.map(value => `"${String(value).replace(/["\\]/g, '\\$&')}"`).join(',')}}`
      return sql`${compared} = any(${literal}::${cast}[])`
    },
    toBound(bound) {
      const limit = toBound?.(bound)
      if (limit === undefined) return undefined
      return typeof limit === 'string' ? sql`${limit}::text` : sql`${limit}::${cast}`
    },
  }
}
