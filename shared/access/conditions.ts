// A condition is plain JSON about a row. `nuxt-gatehouse/drizzle` gives it the same meaning in SQL.

export type Scalar = string | number | boolean | null

export interface Comparison<Value = Scalar> {
  $eq?: Value
  $ne?: Value
  $in?: readonly Value[]
  $nin?: readonly Value[]
  $lt?: string | number
  $lte?: string | number
  $gt?: string | number
  $gte?: string | number
  $not?: Comparison<Value>
}

/** A time is given in milliseconds, or as `toISOString` writes it. */
type Literal<Field> = unknown extends Field ? Scalar : Field extends Date ? string | number : Extract<Field, Scalar> | null

interface Logic<Row> {
  $and?: readonly Condition<Row>[]
  $or?: readonly Condition<Row>[]
  $not?: Condition<Row>
}

export type Condition<Row = Record<string, unknown>> = string extends keyof Row
  ? { readonly [field: string]: Scalar | Comparison | Condition | readonly Condition[] }
  : { readonly [Field in keyof Row]?: Literal<Row[Field]> | Comparison<Literal<Row[Field]>> } & Logic<Row>

export const NEVER: Condition = Object.freeze({ $or: Object.freeze([]) })

/** From this length on, it pays to remember what was worked out for a frozen list. */
export const LONG_LIST = 32

export type Order = '$lt' | '$lte' | '$gt' | '$gte'

/** One way to read a condition: as a verdict on a row, or as a query. Null is a value like any other, so there is no third verdict. */
export interface Reading<Result, Subject> {
  and: (left: Result, right: Result) => Result
  or: (left: Result, right: Result) => Result
  not: (part: Result) => Result
  constant: (value: boolean) => Result
  equals: (subject: Subject, field: string, value: Scalar) => Result
  isAmong: (subject: Subject, field: string, values: readonly Scalar[]) => Result
  isOrdered: (subject: Subject, field: string, order: Order, bound: string | number) => Result
}

/** Throws on anything that is not a condition. It skips no branch, so a fault counts wherever it is. */
export function readCondition<Result, Subject>(condition: unknown, reading: Reading<Result, Subject>, subject: Subject): Result {
  if (!isPlainObject(condition)) throw new TypeError('A condition is a plain object.')
  let result = reading.constant(true)
  for (const key in condition) result = reading.and(result, readEntry(key, condition[key], reading, subject))
  return result
}

function readEntry<Result, Subject>(key: string, value: unknown, reading: Reading<Result, Subject>, subject: Subject): Result {
  if (key[0] !== '$') {
    if (isScalar(value)) return reading.equals(subject, key, value)
    return readComparison(key, value, reading, subject)
  }
  if (key === '$not') return reading.not(readCondition(value, reading, subject))
  if ((key !== '$and' && key !== '$or') || !Array.isArray(value)) {
    throw new TypeError(`${key} is not $not, or $and or $or with a list.`)
  }

  const join = key === '$and' ? reading.and : reading.or
  let result = reading.constant(key === '$and')
  for (const part of value) result = join(result, readCondition(part, reading, subject))
  return result
}

function readComparison<Result, Subject>(field: string, comparison: unknown, reading: Reading<Result, Subject>, subject: Subject): Result {
  let result: Result | undefined
  if (isPlainObject(comparison)) {
    for (const operator in comparison) {
      const part = readOperator(field, operator, comparison[operator], reading, subject)
      result = result === undefined ? part : reading.and(result, part)
    }
  }
  // `undefined` above all: `{ authorId: user.missing }` must not become "any author".
  if (result === undefined) throw new TypeError(`${field} is compared with something that is not text, a number, a boolean or null.`)
  return result
}

function readOperator<Result, Subject>(
  field: string,
  operator: string,
  value: unknown,
  reading: Reading<Result, Subject>,
  subject: Subject,
): Result {
  switch (operator) {
    case '$eq': case '$ne': {
      if (!isScalar(value)) break
      const isEqual = reading.equals(subject, field, value)
      return operator === '$eq' ? isEqual : reading.not(isEqual)
    }
    case '$in': case '$nin': {
      if (!isListOfScalars(value)) break
      const isAmong = reading.isAmong(subject, field, value)
      return operator === '$in' ? isAmong : reading.not(isAmong)
    }
    case '$lt': case '$lte': case '$gt': case '$gte':
      if (!isScalar(value) || value === null || typeof value === 'boolean') break
      return reading.isOrdered(subject, field, operator, value)
    case '$not':
      return reading.not(readComparison(field, value, reading, subject))
  }
  throw new TypeError(`${operator} on ${field} is no operator, or has a value that it cannot take.`)
}

function isScalar(value: unknown): value is Scalar {
  return typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value)
}

/** A member's shared ids can be thousands, and come again with each request. */
const checkedLists = new WeakSet<object>()

function isListOfScalars(value: unknown): value is readonly Scalar[] {
  if (!Array.isArray(value)) return false
  if (value.length < LONG_LIST) return value.every(isScalar)
  if (checkedLists.has(value)) return true
  const isValid = value.every(isScalar)
  if (isValid && Object.isFrozen(value)) checkedLists.add(value)
  return isValid
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && (Object.getPrototypeOf(value) ?? Object.prototype) === Object.prototype
}
