import { DatabaseSync } from 'node:sqlite'
import { and, desc, eq, ne, or, sql } from 'drizzle-orm'
import { drizzle as drizzleOnPostgres } from 'drizzle-orm/node-postgres'
import * as pgCore from 'drizzle-orm/pg-core'
import * as sqliteCore from 'drizzle-orm/sqlite-core'
import pg from 'pg'
import { runMutation } from '../../domain/operation-set'
import { shareWithCreator } from '../../domain/shares'
import { toDrizzle } from '../../drizzle'
import { listAllowed } from '../../server/auth/records/list'
import { useSettings } from '../../server/auth/settings/runtime'
import { connectToSqlite, createSqliteStore } from '../../server/auth/stores/sqlite/store'
import { definePolicy } from '../../shared/policies'
import { registerPolicy } from '../../shared/policies/installed'
import { addMember, signUp } from '../../testing/store/context'
import { drizzleOnSqlite, requestBy } from '../../tests/spicedb/site'
import { startPostgres } from '../../tests/support/postgres'
import { median } from '../load'
import { describeRatio, printTable, race } from '../rounds'

const ROW_COUNT = 200_000
const PAGE_SIZE = 50

/** The same in both dialects. Nine rows in ten are in the caller's workspace, one in seven is restricted, and one in three is a draft. */
const fillDocs = (workspaceId, authorId) => `
  CREATE TABLE docs (
    id integer PRIMARY KEY, "workspaceId" text, restricted boolean, "projectId" text, "authorId" text, status text, title text);
  CREATE TABLE shares ("userId" text, "docId" integer, PRIMARY KEY ("userId", "docId"));
  WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ${ROW_COUNT})
  INSERT INTO docs SELECT n, CASE WHEN n % 10 = 0 THEN 'other' ELSE '${workspaceId}' END, n % 7 = 0, 'p' || n % 500,
    CASE WHEN n % 11 = 0 THEN '${authorId}' ELSE 'u' || n % 100 END,
    CASE WHEN n % 3 = 0 THEN 'draft' ELSE 'open' END, 'Document ' || n FROM numbers;
  CREATE INDEX docs_by_workspace ON docs ("workspaceId", id);`

const VISIBLE = `"workspaceId" = $1 AND ("authorId" = $2 OR status <> 'draft')`
const BY_ROLE = `SELECT * FROM docs WHERE ${VISIBLE} AND NOT restricted ORDER BY id DESC LIMIT ${PAGE_SIZE}`
const BY_JOIN = `SELECT docs.* FROM shares JOIN docs ON id = "docId"
  WHERE ${VISIBLE} AND "userId" = $2 ORDER BY "docId" DESC LIMIT ${PAGE_SIZE}`
const byIds = test => `SELECT * FROM docs WHERE ${VISIBLE} AND ${test} ORDER BY id DESC LIMIT ${PAGE_SIZE}`

function declareTables(table, { integer, text }, restricted) {
  return {
    docs: table('docs', {
      id: integer(), workspaceId: text(), restricted, projectId: text(), authorId: text(), status: text(), title: text(),
    }),
    shares: table('shares', { userId: text(), docId: integer() }),
  }
}

function openSqlite() {
  const database = new DatabaseSync(':memory:')
  return {
    ...declareTables(sqliteCore.sqliteTable, sqliteCore, sqliteCore.integer({ mode: 'boolean' })),
    db: drizzleOnSqlite(database),
    exec: text => database.exec(text),
    prepare(text) {
      const statement = database.prepare(text.replaceAll('$', '?'))
      return values => statement.all(...values)
    },
    amongIds: ids => ['id IN (SELECT value FROM json_each($3))', `[${ids}]`],
    close: () => database.close(),
  }
}

async function openPostgres() {
  const postgres = await startPostgres()
  const client = new pg.Client(postgres.url)
  await client.connect()
  // Only the hand-written SQL has a join, and its best plan is to walk the shares in order and stop at a full page.
  await client.query('SET enable_mergejoin = off; SET enable_hashjoin = off')
  let statementCount = 0
  return {
    ...declareTables(pgCore.pgTable, pgCore, pgCore.boolean()),
    db: drizzleOnPostgres(client),
    pid: client.processID,
    exec: text => client.query(text),
    prepare(text) {
      const name = `statement${statementCount++}`
      return async values => (await client.query({ name, text, values })).rows
    },
    amongIds: ids => ['id = ANY($3::integer[])', `{${ids}}`],
    close: () => client.end().then(() => postgres.close({ checksForLeaks: false })),
  }
}

/** A guest whose shares are spread evenly over the table. */
async function addGuest(store, owner, count) {
  const person = await addMember(store, owner, 'guest')
  const ids = Array.from({ length: count }, (_, at) => at * (ROW_COUNT / count) + 1)
  const share = { actor: person.actor, workspaceId: owner.workspaceId, kind: 'doc', role: 'reader' }
  // The store's own operation, in one transaction rather than 10,000.
  await createSqliteStore(await connectToSqlite(useSettings())).write(transaction => runMutation(async (db) => {
    for (const id of ids) await shareWithCreator(db, { ...share, recordId: String(id) })
  }, transaction))
  return { name: `${count.toLocaleString('en')} shares`, person, ids }
}

/** Each gives the ids of its page. */
function contendersFor({ db, docs, shares, prepare, amongIds }, { person, ids }, workspaceId) {
  const { userId } = person
  const event = requestBy(person, workspaceId)
  const visible = () => and(eq(docs.workspaceId, workspaceId), or(eq(docs.authorId, userId), ne(docs.status, 'draft')))
  const pageWhere = where => db.select().from(docs).where(where).orderBy(desc(docs.id)).limit(PAGE_SIZE)
  const { id, restricted, projectId, authorId, status, title } = docs
  const pageByJoin = () => db.select({ id, workspaceId: docs.workspaceId, restricted, projectId, authorId, status, title }).from(shares)
    .innerJoin(docs, eq(id, shares.docId)).where(and(visible(), eq(shares.userId, userId))).orderBy(desc(shares.docId)).limit(PAGE_SIZE)

  const best = prepare(ids ? BY_JOIN : BY_ROLE)
  const queries = {
    driver: () => best([workspaceId, userId]),
    drizzle: ids ? pageByJoin : () => pageWhere(and(visible(), sql`not ${restricted}`)),
    ours: () => listAllowed(event, 'workspace.read', 'doc', where => pageWhere(toDrizzle(where, docs))),
  }
  if (ids) {
    const [test, list] = amongIds(ids)
    const givenIds = prepare(byIds(test))
    queries.givenIds = () => givenIds([workspaceId, userId, list])
  }
  return Object.fromEntries(Object.entries(queries).map(([name, query]) => [name, async () => idsOfPage(await query())]))
}

function idsOfPage(rows) {
  if (rows.length !== PAGE_SIZE) throw new Error(`A page has ${rows.length} rows.`)
  return rows.map(row => row.id)
}

export async function firstPages(store) {
  const owner = await signUp(store)
  const member = { name: 'a member', person: await addMember(store, owner, 'viewer') }
  const callers = [member, await addGuest(store, owner, 100), await addGuest(store, owner, 10_000)]
  const where = ({ session }) => ({ $or: [{ authorId: session.user.id }, { status: { $ne: 'draft' } }] })
  const dispose = registerPolicy(definePolicy({ id: 'own-drafts', kind: 'doc', where }))

  const lines = []
  for (const [name, open] of [['SQLite', openSqlite], ['Postgres', openPostgres]]) {
    const database = await open()
    try {
      const shareRows = callers.flatMap(({ person, ids = [] }) => ids.map(id => `('${person.userId}', ${id})`))
      await database.exec(`${fillDocs(owner.workspaceId, member.person.userId)} INSERT INTO shares VALUES ${shareRows}; ANALYZE`)
      for (const caller of callers) {
        const { ours, driver, drizzle, givenIds } = await race(contendersFor(database, caller, owner.workspaceId), database.pid)
        const us = times => (median(times) * 1000).toFixed(0)
        const beside = times => times ? [us(times), describeRatio(ours, times)] : ['', '']
        lines.push([`${name}, ${caller.name}`, us(ours), ...[driver, drizzle, givenIds].flatMap(beside)])
      }
    }
    finally {
      await database.close()
    }
  }
  dispose()
  const yardsticks = ['Prepared SQL', 'The same in Drizzle', 'Prepared SQL, given the ids']
    .flatMap(name => [`${name} µs`, 'Times that (range)'])
  printTable('A first page of 50 from 200,000 rows', ['', '`listAllowed` µs', ...yardsticks], lines)
}
