import { readCondition } from './conditions'
import type { Condition, Order, Reading, Scalar } from './conditions'

type Row = Readonly<Record<string, unknown>>

/** The one field that a row may lack. */
export const RESTRICTED_FIELD = 'restricted'

const inMemory: Reading<boolean, Row> = {
  and: (left, right) => left && right,
  or: (left, right) => left || right,
  not: part => !part,
  constant: value => value,
  equals: (row, field, value) => isEqual(readField(row, field), value),
  isAmong(row, field, values) {
    const held = readField(row, field)
    return values.some(value => isEqual(held, value))
  },
  isOrdered: (row, field, order, bound) => isInOrder(compare(readField(row, field), bound), order),
}

/** Whether `row` meets `condition`. Throws if the condition is malformed, or names a field that the row lacks. */
export function matchesCondition(condition: Condition, row: object): boolean {
  return readCondition(condition, inMemory, row as Row)
}

function readField(row: Row, field: string): unknown {
  const value = row[field]
  const type = typeof value
  if (type === 'string' || type === 'number' || type === 'boolean' || type === 'bigint') return value
  if (value === null || value instanceof Date) return value
  if (value !== undefined) throw new TypeError(`The field ${field} holds something that cannot be compared.`)
  if (field === RESTRICTED_FIELD) return null
  throw new TypeError(`The row has no field ${field}.`)
}

/** Values of different types differ, except that a number also equals its own text: that is how ids travel. */
function isEqual(held: unknown, value: Scalar): boolean {
  if (held === value) return true
  if (typeof held === 'number' || typeof held === 'bigint') return typeof value !== 'boolean' && String(held) === String(value)
  return held instanceof Date && held.getTime() === toTimeMs(value)
}

/** Negative if `held` comes first, and NaN if the two have no order. */
function compare(held: unknown, bound: string | number): number {
  if (held instanceof Date) return held.getTime() - toTimeMs(bound)
  if (typeof bound === 'string') return typeof held === 'string' ? compareCodePoints(held, bound) : Number.NaN
  if (typeof held !== 'number' && typeof held !== 'bigint') return Number.NaN
  if (held < bound) return -1
  if (held > bound) return 1
  // Not `===`, which tells a bigint from the same number. NaN fails this too.
  return held >= bound ? 0 : Number.NaN
}

function isInOrder(difference: number, order: Order): boolean {
  if (order === '$lt') return difference < 0
  if (order === '$lte') return difference <= 0
  return order === '$gt' ? difference > 0 : difference >= 0
}

/** The order of UTF-8's bytes, which databases have too. JavaScript's own puts emoji before some letters. */
function compareCodePoints(left: string, right: string): number {
  let at = 0
  while (at < left.length && left[at] === right[at]) at++
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1)
}

/** NaN for a value that names no time. */
export function toTimeMs(value: Scalar): number {
  if (typeof value === 'number') return value
  const timeMs = typeof value === 'string' ? Date.parse(value) : Number.NaN
  return Number.isNaN(timeMs) || new Date(timeMs).toISOString() !== value ? Number.NaN : timeMs
}
