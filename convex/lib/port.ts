import type {
  GenericDatabaseReader,
  GenericDatabaseWriter,
  GenericDataModel,
  GenericDocument,
  GenericTableInfo,
  IndexRange,
  OrderedQuery,
  Query,
} from 'convex/server'
import type { GenericId } from 'convex/values'
import type { Index, Range, Reader, Stored, Table, Transaction, Value } from '../../domain/port'
import { invalidCursorError } from '../../shared/errors'
import { COMMIT_FIELD } from './feed'

type DatabaseReader = GenericDatabaseReader<GenericDataModel>

/** Convex's range builder, whose own type needs the field names at compile time. */
type RangeBuilder = IndexRange & Record<'eq' | 'gt' | 'gte' | 'lt' | 'lte', (field: string, value: Kept) => RangeBuilder>

/** A value as a document has it. */
type Kept = Value | undefined
type Bound = [operator: 'gt' | 'gte' | 'lt' | 'lte', value: Kept]

/** Older documents lack a field that was added later. Its null is kept the same way, so that an index finds both together. */
function toKept<Row>(table: Table<Row>, field: string, value: Value): Kept {
  return value === null && table.fields?.[field]?.fallback === null ? undefined : value
}

function toDocument<Row>(table: Table<Row>, row: object): GenericDocument {
  return Object.fromEntries(Object.entries(row).map(([field, value]) => [field, toKept(table, field, value)])) as GenericDocument
}

function toRow<Row>(table: Table<Row>, { _id, _creationTime, ...row }: GenericDocument): Stored<Row> {
  if (table.isFeed) Reflect.deleteProperty(row, COMMIT_FIELD)
  for (const [field, { fallback }] of Object.entries(table.fields ?? {})) {
    if (row[field] === undefined && fallback !== undefined) row[field] = fallback
  }
  return { ...row, id: _id } as Stored<Row>
}

function boundIfSet(operator: 'gte' | 'lt', value: string | number | undefined): Bound[] {
  return value === undefined ? [] : [[operator, value]]
}

/** The documents whose leading fields are `equal`, and whose next field is within `bounds`, the lower one first. */
function scanBetween<Row>(db: DatabaseReader, index: Index<Row>, equal: Kept[], bounds: Bound[]): Query<GenericTableInfo> {
  const fields = [...index.fields, '_creationTime']
  return db.query(index.table.name).withIndex(index.name, (builder) => {
    let range = builder as unknown as RangeBuilder
    for (const [at, value] of equal.entries()) range = range.eq(fields[at]!, value)
    for (const [operator, value] of bounds) range = range[operator](fields[equal.length]!, value)
    return range
  })
}

function scan<Row>(
  db: DatabaseReader,
  index: Index<Row>,
  { equal = [], from, below, order = 'asc' }: Range,
): OrderedQuery<GenericTableInfo> {
  const key = equal.map((value, at) => toKept(index.table, index.fields[at]!, value))
  return scanBetween(db, index, key, [...boundIfSet('gte', from), ...boundIfSet('lt', below)]).order(order)
}

/**
 * Convex gives a cursor for every full page, the last one too. An index range bounds only one field, so this looks
 * for a later document once for each field of the sort key, from the last to the first.
 */
async function isFollowed<Row>(db: DatabaseReader, index: Index<Row>, range: Range, last: GenericDocument): Promise<boolean> {
  const { equal = [], from, below, order = 'asc' } = range
  const key = index.fields.map(field => last[field] as Kept)

  // Documents can share a creation time, so `last` itself is included, and any other one counts.
  const sameKey = await scanBetween(db, index, key, [[order === 'asc' ? 'gte' : 'lte', last._creationTime as number]]).take(2)
  if (sameKey.length > 1) return true

  for (let at = key.length - 1; at >= equal.length; at--) {
    const [lower, upper] = at === equal.length ? [boundIfSet('gte', from), boundIfSet('lt', below)] : [[], []]
    const bounds: Bound[] = order === 'asc' ? [['gt', key[at]], ...upper] : [...lower, ['lt', key[at]]]
    if (await scanBetween(db, index, key.slice(0, at), bounds).first()) return true
  }
  return false
}

export function convexReader<Model extends GenericDataModel>(typedDb: GenericDatabaseReader<Model>): Reader {
  const db = typedDb as unknown as DatabaseReader
  return {
    async get(table, id) {
      const normalized = db.normalizeId(table.name, id)
      const document = normalized && await db.get(table.name, normalized)
      return document && toRow(table, document)
    },
    list: async (index, range, limit) => (await scan(db, index, range).take(limit)).map(document => toRow(index.table, document)),
    async page(index, range, { cursor, limit }) {
      const result = await scan(db, index, range).paginate({ cursor, numItems: limit }).catch((error: unknown) => {
        // Convex has no error class for a bad cursor, and nothing else about this read comes from outside.
        throw cursor === null ? error : invalidCursorError()
      })
      const last = result.page.at(-1)
      const hasMore = !result.isDone && (!last || await isFollowed(db, index, range, last))
      return { items: result.page.map(document => toRow(index.table, document)), cursor: hasMore ? result.continueCursor : null }
    },
  }
}

export function convexWriter(db: GenericDatabaseWriter<GenericDataModel>): Transaction {
  return {
    ...convexReader(db),
    async insert(table, row) {
      const document = toDocument(table, row as object)
      if (table.isFeed) document[COMMIT_FIELD] = db.vars.commitTs
      return { ...row, id: await db.insert(table.name, document) }
    },
    patch: (table, id, changes) => db.patch(table.name, id as GenericId<string>, toDocument(table, changes)),
    delete: (table, id) => db.delete(table.name, id as GenericId<string>),
  }
}
