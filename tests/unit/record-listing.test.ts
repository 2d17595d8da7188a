import { PgDialect, integer, pgTable, smallint } from 'drizzle-orm/pg-core'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { toDrizzle } from '../../drizzle'
import { listAllowed } from '../../server/auth/records/list'
import { loadAllShares, loadSharesOn } from '../../server/auth/records/member-shares'
import { defineResource, installResources } from '../../server/auth/records/resources'
import { can } from '../../shared/access/can'
import { findKind } from '../../shared/access/kinds'
import { askAbout } from '../../shared/access/records'
import { attachShares } from '../../shared/access/request-scope'
import { doc, member, READ, ROW, share, useKinds, whereOf, WRITE } from '../support/records'

const store = vi.hoisted(() => ({}))
vi.mock('../../server/auth/stores/selected', () => ({ useWorkspaceStore: async () => store, useStoreMethod: async name => store[name] }))
// A session stands for the event here.
vi.mock('../../server/auth/guards/require', () => ({ requireSession: async session => session }))
vi.mock('../../server/auth/http/http-error', () => ({ toHttpError: (_event, error) => error }))

const reports = useKinds()

describe('a long list of ids', () => {
  const ids = Array.from({ length: 50 }, (_, at) => String(at))
  const table = pgTable('docs', { id: integer(), rank: smallint() })
  const toQuery = condition => new PgDialect().sqlToQuery(toDrizzle(condition, table))

  it('follows the permission and the latest shares, and cannot be changed by a query', () => {
    const session = member('guest', ids.map(id => share('doc', id, id === '7' ? 'writer' : 'reader')))
    const sharedIds = permission => whereOf(session, permission).$and[1].id.$in
    expect([sharedIds(READ), sharedIds(WRITE)]).toEqual([ids, ['7']])
    expect(() => sharedIds(READ).push('50')).toThrow(TypeError)
    attachShares(session, 'doc', new Map([['3', [share('doc', '3', 'reader')]]]))
    expect(sharedIds(READ)).toEqual(['3'])
  })

  it('is read anew unless it is frozen', () => {
    const $in = [...ids]
    expect(toQuery({ id: { $in } }).params[0]).toContain('"49"')
    $in.pop()
    expect(toQuery({ id: { $in } }).params[0]).not.toContain('"49"')
    $in.push(undefined)
    expect([toQuery({ id: { $in } }).sql, reports.length]).toEqual(['1 = 0', 1])
  })

  it('is written for each column in its own type, without what that cannot hold', () => {
    const $in = Object.freeze([...ids, '32768', '2147483648'])
    const { sql, params } = toQuery({ id: { $in }, rank: { $in } })
    expect(sql).toBe('("docs"."id" = any($1::int4[]) and "docs"."rank" = any($2::int2[]))')
    expect(params.map(list => list.split(',').at(-1))).toEqual(['"32768"}', '"49"}'])
  })
})

it('keeps what one request has loaded for someone with too many shares to list, until it reads that a share has ended', async () => {
  const batch = (kind, recordIds) => ({ kind, role: 'reader', groupId: null, recordIds })
  const sharedIds = new Set(['d1', 'd2'])
  store.readMemberShares = async ({ kind }) => ({ granteeIds: [], batches: kind === 'doc' ? [] : [batch(kind, 'p9')], isComplete: kind !== 'doc' })
  store.readMemberSharesOn = async ({ record: { row } }) => ({ batches: sharedIds.has(row.id) ? [batch('doc', row.id)] : [] })
  const [session, kind] = [member('guest'), findKind('doc')]
  const verdicts = () => [doc(), doc({ id: 'd2' }), askAbout('project', { ...ROW, id: 'p9' })].map(record => can(session, READ, record).allowed)

  await Promise.all(['d1', 'd2'].map(id => loadSharesOn(session, kind, [{ ...ROW, id }])))
  expect(await loadAllShares(session, kind)).toBe(false)
  expect(verdicts()).toEqual([true, true, true])
  sharedIds.delete('d1')
  await loadSharesOn(session, kind, [ROW])
  expect(verdicts()).toEqual([false, true, true])
})

describe('a query that ignores the condition and leaves out restricted', () => {
  beforeEach(() => void delete store.readMemberShares)
  const rows = Array.from({ length: 300 }, (_, at) => ({ ...ROW, id: `d${at}` }))
  const list = (given = rows) => listAllowed(member('viewer'), READ, 'doc', () => given)

  function useLoad(fieldsOf) {
    const load = vi.fn(ids => ids.map(id => ({ ...ROW, id, ...fieldsOf(id) })))
    installResources([['doc.ts', { default: defineResource({ kind: 'doc', load }) }]])
    return load
  }

  it('is refused if the kind\'s load gives that field, before any record is restricted', async () => {
    useLoad(() => ({ restricted: null }))
    for (let count = 0; count < 2; count++) await expect(list()).rejects.toThrow('must select restricted')
  })

  it('is refused where only the restricted rows have the field, and a query of whole rows is not', async () => {
    useLoad(id => id === 'd299' && { restricted: true })
    await expect(list()).rejects.toThrow('must select restricted')
    expect(await list(rows.with(299, { ...rows[299], restricted: true }))).toEqual(rows.slice(0, 299))
    await expect(list()).rejects.toThrow('must select restricted')
  })

  it('costs a kind that has no such field one load in all, and a query that selects it none', async () => {
    const load = useLoad(() => ({}))
    await list(rows.map(row => ({ ...row, restricted: false })))
    expect(load).toHaveBeenCalledTimes(0)
    for (let count = 0; count < 3; count++) expect(await list(rows.slice(0, 50))).toHaveLength(50)
    expect(load).toHaveBeenCalledTimes(1)
  })

  it('gives no list if that load fails', async () => {
    useLoad(() => JSON.parse('{'))
    await expect(list()).rejects.toMatchObject({ tags: { stage: 'resource' } })
  })
})
