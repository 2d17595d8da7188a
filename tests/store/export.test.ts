import { execFileSync } from 'node:child_process'
import { hash } from 'node:crypto'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { connectToPostgres } from '../../server/auth/stores/postgres/database'
import { documentsOf, FIXTURES, newSchema, newSqlite, restorePostgres, restoreSqlite } from '../formats/fixtures'
import { startConvexStandIn } from '../stand-ins/convex'
import { deployRepository } from '../stand-ins/convex/cli'
import { startPostgres } from '../support/postgres'
import { bothFiles, changeSqlite, describeFiles, exportFrom, importInto, newFile, openSet, refusal, rowsOf, run } from './transfer'

const [RELEASED, NEWEST] = [FIXTURES[0], FIXTURES.at(-1)]

let postgres
beforeAll(async () => void (postgres = await startPostgres()))
afterAll(() => postgres.close())

describe('an export', () => {
  it('changes nothing in the store, is its owner\'s alone, and overwrites nothing', async () => {
    const settings = restoreSqlite(RELEASED)
    const before = bothFiles(settings).map(path => hash('sha256', readFileSync(path)))
    const file = await exportFrom(settings)
    expect(bothFiles(settings).map(path => hash('sha256', readFileSync(path)))).toEqual(before)
    expect(statSync(file).mode & 0o777).toBe(0o600)
    expect(await run(settings, ['export', file])).toMatchObject(refusal(/exists already/))

    const raced = newFile()
    expect(await run(settings, ['export', raced], () => writeFileSync(raced, 'mine'))).toMatchObject(refusal(/exists already/))
    expect([readdirSync(dirname(raced)), readFileSync(raced, 'utf8')]).toEqual([['data.jsonl'], 'mine'])
  })

  it('reads one snapshot of SQLite', async () => {
    const [settings, file] = [restoreSqlite(RELEASED), newFile()]
    changeSqlite(settings, 'PRAGMA journal_mode = WAL')
    const { json } = await run(settings, ['export', file], () => changeSqlite(settings, 'DELETE FROM chat_messages'))
    expect(json.counts.chat_messages).toBe(2)
  })

  it('reads one snapshot of Postgres', async () => {
    const settings = await restorePostgres(NEWEST, postgres)
    const script = `const client = new (require('pg').Client)(process.env.NUXT_AUTH_POSTGRES_URL)
      client.connect().then(() => client.query('DELETE FROM ${settings.NUXT_AUTH_POSTGRES_SCHEMA}.chat_messages')).then(() => client.end())`
    const { json } = await run(settings, ['export', newFile()], (line) => {
      if (line.startsWith('users:')) execFileSync(process.execPath, ['-e', script], { env: settings })
    })
    expect([json.counts.chat_messages, rowsOf(await exportFrom(settings)).chat_messages.length]).toEqual([2, 0])
  })

  it('carries a table written by hand, which then migrates on', async () => {
    const migrations = [`
      CREATE TABLE pins ( -- no CHECK here
        seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
        "check" TEXT DEFAULT 'as it is', UNIQUE (user_id, "check"));
      CREATE INDEX pins_by_user ON pins (user_id);
      INSERT INTO pins (id, user_id) SELECT 'pin' || seq, id FROM users`]
    const set = { name: 'pins', version: 1, queries: {}, mutations: {} }
    const source = restoreSqlite(NEWEST)
    await openSet(source, set, migrations)
    const file = await exportFrom(source)
    const moved = await importInto(newSqlite(), file)
    for (const settings of [source, moved]) await openSet(settings, set, [...migrations, 'ALTER TABLE pins ADD COLUMN color TEXT'])
    expect(describeFiles(moved)).toEqual(describeFiles(source))
    expect(rowsOf(await exportFrom(await importInto(newSchema(postgres), file))).pins).toEqual(rowsOf(file).pins)
    expect(rowsOf(file).pins).toHaveLength(rowsOf(file).users.length)
  })

  const tableWith = columns => `CREATE TABLE own (seq INTEGER PRIMARY KEY, id TEXT, ${columns})`
  it.each([
    ['own lacks the column seq or id', 'CREATE TABLE own (a TEXT)'],
    ['own has the column a of type BLOB', tableWith('a BLOB')],
    ['own has the clause CHECK', tableWith('a INTEGER CHECK (a > 0)')],
    ['own has a computed default for a', tableWith('a TEXT DEFAULT CURRENT_TIMESTAMP')],
    ['own has a foreign key on a', tableWith('a TEXT REFERENCES users (email)')],
    ['own has the index own_some', `${tableWith('a TEXT')}; CREATE INDEX own_some ON own (a) WHERE a > ''`],
    ['own is a view', 'CREATE VIEW own AS SELECT 1'],
    ['own is a trigger', 'CREATE TRIGGER own AFTER DELETE ON users BEGIN SELECT 1; END'],
    ['In own, the row x has a value in a', `${tableWith('a INTEGER')}; INSERT INTO own VALUES (1, 'x', 'text')`],
    ['own holds an integer that is too large', `${tableWith('a INTEGER')}; INSERT INTO own VALUES (1, 'x', 9007199254740993)`],
  ])('names what it cannot carry from SQLite, and leaves no file: %s', async (message, sql) => {
    const [settings, file] = [restoreSqlite(RELEASED), newFile()]
    changeSqlite(settings, sql)
    expect(await run(settings, ['export', file])).toMatchObject(refusal(message))
    expect(readdirSync(dirname(file))).toEqual([])
    expect((await run(settings, ['export', file, '--without', 'own'])).lines).toContain('own was left behind.')
  })

  it('names what it cannot carry from Postgres, and leaves none of our own tables behind', async () => {
    const settings = await restorePostgres(NEWEST, postgres)
    const { query, schema } = await connectToPostgres(settings)
    await query(`CREATE TABLE ${schema}.own (seq bigint, id text, a jsonb, b bigint CHECK (b > 0)); CREATE INDEX own_down ON ${schema}.own (b DESC)`)
    expect(await run(settings, ['export', newFile()])).toMatchObject(refusal(/a of type jsonb.*constraint own_b_check.*index own_down/))
    for (const name of ['grants', 'identity_user', 'misspelt']) {
      expect(await run(settings, ['export', newFile(), '--without', `own,${name}`])).toMatchObject(refusal(name, 2))
    }
  })
})

describe('an export from Convex', () => {
  const withNoAccounts = convex => ({ ...newSqlite(), ...convex.env, NUXT_AUTH_PROVIDER: 'jwt' })

  it('reads more long messages than one query may, and refuses to go on after a write', async () => {
    const convex = await startConvexStandIn({ documents: documentsOf(NEWEST) })
    onTestFinished(convex.close)
    const [{ _id, _creationTime, ...message }] = await convex.readTable('chat_messages')
    let write
    const outcome = await run(withNoAccounts(convex), ['export', newFile()], (line) => {
      if (line.startsWith('chat_messages')) write = convex.backend.run(({ db }) => db.patch(_id, { content: 'edited' }))
    })
    await write
    expect(outcome).toMatchObject(refusal(/chat_messages was written to during the export/))

    const keys = Array.from({ length: 70 }, (_, at) => `long${at}`)
    for (const key of keys) {
      const id = await convex.backend.run(({ db }) => db.insert('chat_messages', { ...message, key, content: 'x'.repeat(256 * 1024) }))
      // The stand-in reads each table whole as it closes.
      onTestFinished(() => convex.backend.run(({ db }) => db.delete(id)))
    }
    expect(rowsOf(await exportFrom(withNoAccounts(convex))).chat_messages.map(row => row[3])).toEqual(['z', 'a', ...keys])
    expect(await run({ ...withNoAccounts(convex), NUXT_AUTH_PROVIDER: 'local' }, ['export', newFile()])).toMatchObject(refusal(/accounts are not at/))
  })

  it('fills the fields that an old document lacks, and names a set that it cannot read', async () => {
    const convex = await startConvexStandIn({ isEmpty: true })
    onTestFinished(convex.close)
    await deployRepository(convex, {
      'convex/notes.ts': `
        import { declareTable, field } from '../domain'
        import { defineOperationFunctions } from './lib'
        export const notes = declareTable('notes', {
          fields: { stars: field.addedIn(2, field.integer(), 3), tag: field.addedIn(2, field.nullable(field.text())), z: field.text(), a: field.text() } })
        export const { read, write } = defineOperationFunctions({ name: 'notes', version: 2, tables: [notes], queries: {}, mutations: {} })`,
      'convex/undeclared.ts': `
        import { defineOperationFunctions } from './lib'
        export const { read, write } = defineOperationFunctions({ name: 'undeclared', version: 1, queries: {}, mutations: {} })`,
    })
    for (const name of ['notes', 'undeclared', 'removed']) await convex.backend.run(({ db }) => db.insert('formats', { name, version: 1 }))
    const id = await convex.backend.run(({ db }) => db.insert('notes', { z: 'z', a: 'a' }))
    const [settings, without] = [withNoAccounts(convex), ['--without', 'undeclared,removed']]

    expect(await run(settings, ['export', newFile()])).toMatchObject(refusal(/undeclared is a set whose tables.*removed.ts is not deployed/))
    expect(rowsOf(await exportFrom(settings, ...without)).notes).toEqual([[1, id, 'z', 'a', 3, null]])
    await convex.backend.run(({ db }) => db.patch(id, { stray: 1 }))
    expect(await run(settings, ['export', newFile(), ...without])).toMatchObject(refusal(/has the field stray/))
  })
})
