import { randomUUID } from 'node:crypto'
import { beforeAll, describe, expect, it } from 'vitest'
import { workspaceOperations } from '../domain/operations'
import { creationOrder } from '../domain/port'
import type { Range, Stored, StorePort } from '../domain/port'
import { declareTable, field } from '../domain/schema'
import type { RowOf } from '../domain/schema'
import { bindOperations, openPortBackend } from '../server/auth/stores/backend'
import type { AuthWorkspaceStore } from '../shared/store'
import { testWorkspaceStore } from './store'
import type { StoreSuiteOptions } from './store'
import { outcomeOf, readAll } from './store/context'

const fields = { list: field.text(), rank: field.nullable(field.integer()), text: field.text(), weight: field.real() }
const indexes = { by_rank: ['list', 'rank'], by_text: ['list', 'text'] } as const
const notes = declareTable('conformance_notes', { fields, indexes })
const newerNotes = declareTable(notes.name, {
  fields: { ...fields, color: field.addedIn(2, field.text(), 'it\'s red'), tag: field.addedIn(2, field.nullable(field.text())) },
  indexes: { ...indexes, by_tag: ['list', 'tag'] },
})

type Note = RowOf<typeof notes>

/** The behaviour that Gatehouse needs of a `StorePort`, and the whole store suite on it, as vitest tests. Give it an empty database. */
export function testStorePort(port: () => StorePort, options?: StoreSuiteOptions): void {
  describe('the port', () => testPort(port))
  describe('as a store', () => {
    let store: AuthWorkspaceStore
    beforeAll(async () => void (store = bindOperations(workspaceOperations, await openPortBackend(port(), workspaceOperations))))
    testWorkspaceStore(() => store, options)
  })
}

function testPort(port: () => StorePort): void {
  beforeAll(() => port().prepare({ name: 'conformance', version: 1, tables: [notes] }))

  /** Inserts them in order, into a list of their own. */
  function addList(rows: Partial<Note>[]): Promise<Stored<Note>[]> {
    const list = randomUUID()
    return port().write(async (db) => {
      const stored: Stored<Note>[] = []
      for (const row of rows) stored.push(await db.insert(notes, { list, rank: null, text: '', weight: 0, ...row }))
      return stored
    })
  }

  it('keeps every value exactly, and knows no row by a made-up id', async () => {
    const rows = await addList([
      { text: 'a\0b\x01\x01c\x02 \'"\\ 研究 😀', rank: Number.MAX_SAFE_INTEGER, weight: 0.1 },
      { rank: -1 },
      {},
    ])
    for (const row of rows) expect(await port().read(db => db.get(notes, row.id))).toEqual(row)
    for (const id of ['', 'x\0', '\' OR 1=1 --']) expect(await port().read(db => db.get(notes, id))).toBeNull()
  })

  it('sorts text by code point, and equal rows by creation', async () => {
    const texts = ['', '\0', '\x01', '\x02', 'B', 'a', 'a b', 'ab', 'z', 'é']
    const rows = await addList(texts.toReversed().map(text => ({ text })))
    const list = (range: Range): Promise<string[]> =>
      port().read(async db => (await db.list(notes.index.by_text, { equal: [rows[0]!.list], ...range }, 100)).map(({ text }) => text))
    expect(await list({})).toEqual(texts)
    expect(await list({ from: 'a', below: 'z', order: 'desc' })).toEqual(['ab', 'a b', 'a'])
    expect(await port().read(db => db.list(notes.index.by_rank, { equal: [rows[0]!.list, null] }, 100))).toEqual(rows)
    expect(await port().read(db => db.list(creationOrder(notes), { order: 'desc' }, 2))).toEqual([rows.at(-1), rows.at(-2)])
  })

  it.each(['asc', 'desc'] as const)('pages %s through ties and nulls, and ends with the last row', async (order) => {
    const rows = await addList([2, null, 1, 2, null, 2].map(rank => ({ rank })))
    const ascending = rows.toSorted((a, b) => (a.rank ?? 0) - (b.rank ?? 0))
    for (const limit of [1, 2, 3, 6]) {
      let pageCount = 0
      const found = await readAll((cursor) => {
        pageCount++
        return port().read(db => db.page(notes.index.by_rank, { equal: [rows[0]!.list], order }, { cursor, limit }))
      })
      expect([found, pageCount]).toEqual([order === 'asc' ? ascending : ascending.toReversed(), rows.length / limit])
    }
  })

  it('refuses a cursor that it did not make', async () => {
    for (const cursor of ['made up', btoa('["text",1]'), btoa('[1.5,1]'), btoa('[1,null]')]) {
      const reading = port().read(db => db.page(notes.index.by_rank, { equal: ['list'] }, { cursor, limit: 1 }))
      expect(await outcomeOf(reading)).toBe('ERR_INVALID_INPUT')
    }
  })

  it('shows a transaction its own writes, and keeps none if it throws', async () => {
    const [first, second] = await addList([{}, {}]) as [Stored<Note>, Stored<Note>]
    const listAll = { equal: [first.list] }
    const failure = new Error('Undo it.')
    await expect(port().write(async (db) => {
      await db.patch(notes, first.id, { rank: 5 })
      await db.delete(notes, second.id)
      expect(await db.list(notes.index.by_rank, listAll, 10)).toEqual([{ ...first, rank: 5 }])
      throw failure
    })).rejects.toBe(failure)
    expect(await port().read(db => db.list(notes.index.by_rank, listAll, 10))).toEqual([first, second])
  })

  it('is serializable: of writers that each add a row unless there are three, three do', async () => {
    const list = randomUUID()
    await Promise.all(Array.from({ length: 20 }, () => port().write(async (db) => {
      const rows = await db.list(notes.index.by_text, { equal: [list] }, 10)
      if (rows.length < 3) await db.insert(notes, { list, rank: null, text: '', weight: 0 })
    })))
    expect(await port().read(db => db.list(notes.index.by_text, { equal: [list] }, 100))).toHaveLength(3)
  })

  it('gives old rows a new version\'s fields, and then refuses the older version', async () => {
    const [old] = await addList([{}]) as [Stored<Note>]
    await Promise.all([1, 2].map(() => port().prepare({ name: 'conformance', version: 2, tables: [newerNotes] })))
    const untagged = await port().read(db => db.list(newerNotes.index.by_tag, { equal: [old.list, null] }, 10))
    expect(untagged).toEqual([{ ...old, color: 'it\'s red', tag: null }])
    await expect(port().prepare({ name: 'conformance', version: 1, tables: [notes] })).rejects.toThrow()
  })
}
