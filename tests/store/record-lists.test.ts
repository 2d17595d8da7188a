import { DatabaseSync } from 'node:sqlite'
import { drizzle as onPostgres } from 'drizzle-orm/node-postgres'
import * as pgCore from 'drizzle-orm/pg-core'
import * as sqliteCore from 'drizzle-orm/sqlite-core'
import { drizzle as onSqlite } from 'drizzle-orm/sqlite-proxy'
import fc from 'fast-check'
import pg from 'pg'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { toDrizzle } from '../../drizzle'
import { installAccess } from '../../shared/access'
import { conditionFor, findRestrictions } from '../../shared/access/any-record'
import { can } from '../../shared/access/can'
import { findKind } from '../../shared/access/kinds'
import { askAbout } from '../../shared/access/records'
import { attachShares } from '../../shared/access/request-scope'
import { definePolicy } from '../../shared/policies'
import { registerPolicy } from '../../shared/policies/installed'
import { scopeToRequest } from '../../shared/policies/scoped-session'
import { addErrorReporter } from '../../shared/report'
import { buildApiKeySession, buildSession } from '../../testing/sessions'
import { startPostgres } from '../support/postgres'
import { condition, ROW_COUNT, ROWS, VALUES } from '../support/random-conditions'

installAccess({
  roles: { guest: [] },
  resources: {
    project: { roles: { reader: ['workspace.read'], writer: ['workspace.read', 'workspace.write'] } },
    doc: { parents: { project: 'projectId' }, roles: { reader: ['workspace.read'], writer: ['workspace.write'] } },
  },
})

function openSqlite() {
  const { integer, real, sqliteTable, text } = sqliteCore
  const database = new DatabaseSync(':memory:')
  database.exec(`CREATE TABLE docs (id integer PRIMARY KEY, workspaceId text, restricted integer, projectId text,
    title text COLLATE NOCASE, size integer, score real, status text, token text, dueAt integer)`)
  const docs = sqliteTable('docs', {
    id: integer(), workspaceId: text(), restricted: integer({ mode: 'boolean' }), projectId: text(), title: text(),
    size: integer(), score: real(), status: text(), token: text(), dueAt: integer({ mode: 'timestamp' }),
  })
  const db = onSqlite(async (sql, params) => {
    const statement = database.prepare(sql)
    statement.setReturnArrays(true)
    return { rows: statement.all(...params) }
  })
  return { db, docs, close: () => database.close() }
}

async function openPostgres() {
  const { boolean, integer, pgEnum, pgTable, real, text, timestamp, uuid, varchar } = pgCore
  const postgres = await startPostgres()
  const client = new pg.Client(postgres.env.NUXT_AUTH_POSTGRES_URL)
  await client.connect()
  await client.query(`CREATE TYPE status AS ENUM ('open', 'locked'); CREATE TABLE docs (id integer PRIMARY KEY, "workspaceId" text,
    restricted boolean, "projectId" varchar(9), title text, size integer, score real, status status, token uuid, "dueAt" timestamptz)`)
  const docs = pgTable('docs', {
    id: integer(), workspaceId: text(), restricted: boolean(), projectId: varchar(), title: text(),
    size: integer(), score: real(), status: pgEnum('status', VALUES.status)(), token: uuid(), dueAt: timestamp({ withTimezone: true }),
  })
  return { db: onPostgres(client), docs, close: () => client.end().then(() => postgres.close()) }
}

const share = fc.record({
  on: fc.oneof(fc.nat(ROW_COUNT).map(id => ['doc', String(id)]), fc.constantFrom(['project', 'p1'], ['project', 'p2'], ['doc', '01'])),
  role: fc.constantFrom('reader', 'writer', 'withdrawn'),
  groupId: fc.constantFrom(null, 'g1'),
})

function sessionWith({ role, scopes }, shares) {
  const session = scopeToRequest({ session: scopes ? buildApiKeySession(scopes, { role }) : buildSession({ role }), policies: {} }, { timeMs: 0 })
  for (const kind of ['doc', 'project']) {
    const held = shares.filter(({ on }) => on[0] === kind).map(({ on: [, recordId], ...rest }) => ({ kind, recordId, ...rest }))
    attachShares(session, kind, Map.groupBy(held, ({ recordId }) => recordId))
  }
  return session
}

describe.each([['SQLite', openSqlite], ['Postgres', openPostgres]])('on %s', (_name, open) => {
  let db, docs, close, rows
  beforeAll(async () => {
    ({ db, docs, close } = await open())
    await db.insert(docs).values(ROWS)
    rows = await db.select().from(docs).orderBy(docs.id)
  })
  afterAll(() => close())

  async function compare(session, permission) {
    const kind = findKind('doc')
    const where = JSON.parse(JSON.stringify(conditionFor(session, permission, kind, findRestrictions(session, permission, kind))))
    const selected = await db.select({ id: docs.id }).from(docs).where(toDrizzle(where, docs)).orderBy(docs.id)
    const allowed = rows.filter(row => can(session, permission, askAbout('doc', row)).allowed)
    expect(selected.map(({ id }) => id)).toEqual(allowed.map(({ id }) => id))
    return allowed.length
  }

  it('the condition alone selects exactly the rows that can() allows', async () => {
    const [reports, counts] = [[], new Set()]
    onTestFinished(addErrorReporter(report => reports.push(report)))
    const caller = fc.record({ role: fc.constantFrom('owner', 'owner', 'viewer', 'guest'), scopes: fc.option(fc.constant(['workspace.read']), { freq: 2 }) })
    const permission = fc.constantFrom('workspace.read', 'workspace.read', 'workspace.write')
    const wheres = fc.array(fc.oneof({ weight: 20, arbitrary: condition }, { weight: 1, arbitrary: fc.boolean() }), { minLength: 1, maxLength: 2 })

    await fc.assert(fc.asyncProperty(caller, permission, fc.array(share, { maxLength: 20 }), wheres, async (who, asked, shares, conditions) => {
      const disposers = conditions.map((where, at) => registerPolicy(definePolicy({ id: `where-${at}`, kind: 'doc', where: () => where })))
      counts.add(await compare(sessionWith(who, shares), asked).finally(() => disposers.forEach(dispose => dispose())))
    }), { seed: 14, numRuns: Number(process.env.PROPERTY_RUNS ?? 600) })
    expect(reports).toEqual([])
    expect(counts.size).toBeGreaterThan(30)
  })

  it('lists correctly for someone with 100,000 shares', async () => {
    const shares = Array.from({ length: 100_000 }, (_, at) => ({ on: ['doc', String(at * 2)], role: 'reader', groupId: null }))
    expect(await compare(sessionWith({ role: 'guest' }, shares), 'workspace.read'))
      .toBe(ROWS.filter(({ id, workspaceId }) => id % 2 === 0 && workspaceId === 'w1').length)
  })

  it.each([
    { missing: 1 }, { $not: { missing: 1 } }, { $or: [{}, { missing: { $ne: 1 } }] }, { constructor: { $ne: 1 } },
    { title: undefined }, { title: { $ne: undefined } }, { title: {} }, { title: { $regex: 'a' } }, { size: { $lt: null } }, { $nor: [] }, undefined,
  ])('%j allows no row and selects none, and both are reported', async (where) => {
    const reports = []
    onTestFinished(addErrorReporter(report => reports.push(report)))
    onTestFinished(registerPolicy(definePolicy({ id: 'faulty', kind: 'doc', where: () => where })))
    expect(await compare(sessionWith({ role: 'owner' }, []), 'workspace.read')).toBe(0)
    expect(reports.length).toBe(1 + rows.filter(row => row.workspaceId === 'w1' && !row.restricted).length)
  })
})
