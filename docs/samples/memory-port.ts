import { err, invalidCursorError } from 'nuxt-gatehouse/backend'
import type { Index, Range, StorePort, Transaction, Value } from 'nuxt-gatehouse/backend'

type Row = Record<string, Value> & { id: string }
type Tables = Map<string, Map<string, Row>>

/** A whole store, for a database that is a few maps. It forgets everything when the process ends. */
export function createMemoryPort(): StorePort {
  const versions = new Map<string, number>()
  let tables: Tables = new Map()
  let lastWrite: Promise<unknown> = Promise.resolve()

  /** Writes take turns, each on a copy that replaces the tables only if it succeeds. So reads need no lock. */
  function commit<Result>(change: (draft: Tables) => Promise<Result>): Promise<Result> {
    const turn = lastWrite.then(async () => {
      const draft = new Map([...tables].map(([name, rows]) => [name, new Map(rows)]))
      const result = await change(draft)
      tables = draft
      return result
    })
    lastWrite = turn.catch(() => {})
    return turn
  }

  return {
    prepare: format => commit(async (draft) => {
      if ((versions.get(format.name) ?? 0) > format.version) throw err('ERR_SETTINGS', `The ${format.name} data is of a newer release.`)
      versions.set(format.name, format.version)
      for (const { name, fields } of format.tables) {
        const fallbacks = Object.fromEntries(Object.entries(fields).map(([field, { fallback = null }]) => [field, fallback]))
        draft.set(name, new Map([...draft.get(name) ?? []].map(([id, row]) => [id, { ...fallbacks, ...row }])))
      }
    }),
    read: run => run(open(tables)),
    write: run => commit(draft => run(open(draft))),
  }
}

function compare(a: Value, b: Value): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null)
  return typeof a === 'number' ? a - Number(b) : Buffer.compare(Buffer.from(a), Buffer.from(String(b)))
}

function open(tables: Tables): Transaction {
  const rowsOf = ({ name }: { name: string }): Map<string, Row> => tables.get(name)!

  /** A map keeps the order of creation, and so does the sort. */
  function scan({ table, fields }: Index<unknown>, { equal = [], from, below, order }: Range): Row[] {
    const bounded = fields[equal.length]!
    const rows = [...rowsOf(table).values()]
      .filter(row => equal.every((value, at) => row[fields[at]!] === value))
      .filter(row => from === undefined || compare(row[bounded]!, from) >= 0)
      .filter(row => below === undefined || compare(row[bounded]!, below) < 0)
      .sort((a, b) => fields.map(field => compare(a[field]!, b[field]!)).find(Boolean) ?? 0)
    return order === 'desc' ? rows.reverse() : rows
  }

  return {
    get: async (table, id) => (rowsOf(table).get(id) ?? null) as never,
    list: async (index, range, limit) => scan(index, range).slice(0, limit) as never,
    async page(index, range, { cursor, limit }) {
      const rows = scan(index, range)
      const start = cursor === null ? 0 : rows.findIndex(({ id }) => id === cursor)
      if (start === -1) throw invalidCursorError()
      return { items: rows.slice(start, start + limit) as never, cursor: rows[start + limit]?.id ?? null }
    },
    async insert(table, row) {
      const stored = { ...row, id: crypto.randomUUID() }
      rowsOf(table).set(stored.id, stored as Row)
      return stored
    },
    patch: async (table, id, changes) => void rowsOf(table).set(id, { ...rowsOf(table).get(id)!, ...changes }),
    delete: async (table, id) => void rowsOf(table).delete(id),
  }
}
