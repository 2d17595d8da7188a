// Rows with nulls and awkward values, and random conditions about them.
import fc from 'fast-check'

const UUIDS = ['0a000000-0000-4000-8000-000000000001', 'f0000000-0000-4000-8000-000000000002']
export const VALUES = {
  workspaceId: ['w1', 'w1', 'w1', 'w2'],
  restricted: [true, false],
  projectId: ['p1', 'p2', 'P1'],
  title: ['', 'a', 'A', 'b', '1', 'é', '\uFFFD', '😀', 'NULL', '"a,b}\\', '\'; --'],
  size: [-1, 0, 1, 2, 2_000_000_000],
  score: [0.1, 1, -2.5],
  status: ['open', 'locked'],
  token: UUIDS,
  dueAt: [new Date(0), new Date(1_700_000_000_000)],
}
/** Each is tried against every column, whatever its type. */
const LITERALS = [
  ...Object.values(VALUES).flat().filter(value => !(value instanceof Date)),
  null, 1.5, 1e20, '01', '2', UUIDS[1].toUpperCase(), 1_700_000_000_000, 1_700_000_000_500, new Date(0).toISOString(),
]

export const ROW_COUNT = 150
export const ROWS = fc.sample(
  fc.record(Object.fromEntries(Object.entries(VALUES).map(([field, values]) => [field, fc.constantFrom(...values, null)]))),
  { seed: 1, numRuns: ROW_COUNT, unbiased: true },
).map((row, id) => ({ ...row, id }))

const literal = fc.constantFrom(...LITERALS)
const comparison = fc.oneof(
  fc.tuple(fc.constantFrom('$eq', '$ne'), literal),
  fc.tuple(fc.constantFrom('$in', '$nin'), fc.array(literal, { maxLength: 12 })),
  fc.tuple(fc.constantFrom('$lt', '$lte', '$gt', '$gte'), literal.filter(value => value !== null && typeof value !== 'boolean')),
).map(([operator, value]) => ({ [operator]: value }))
const onField = fc.tuple(
  fc.constantFrom('id', ...Object.keys(VALUES)),
  fc.oneof(literal, comparison, comparison, comparison.map($not => ({ $not })), fc.tuple(comparison, comparison).map(([a, b]) => ({ ...a, ...b }))),
).map(([field, test]) => ({ [field]: test }))
export const { condition } = fc.letrec(tie => ({
  condition: fc.oneof(
    { maxDepth: 3 },
    onField,
    fc.record({ $not: tie('condition') }),
    fc.record({ $or: fc.array(tie('condition'), { maxLength: 3 }) }),
    fc.record({ $and: fc.array(tie('condition'), { maxLength: 2 }) }),
  ),
}))
