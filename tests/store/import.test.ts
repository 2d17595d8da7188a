import { execFileSync, spawn } from 'node:child_process'
import { hash } from 'node:crypto'
import { once } from 'node:events'
import { createWriteStream, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { creationOrder } from '../../domain/port'
import { declareTable, field } from '../../domain/schema'
import { identityMigrations } from '../../server/auth/providers/local/migrations'
import { openPostgresAccounts } from '../../server/auth/providers/local/postgres-accounts'
import { connectToPostgres } from '../../server/auth/stores/postgres/database'
import { openDatabase } from '../../server/auth/stores/sqlite/database'
import { migrate } from '../../server/auth/stores/sqlite/migrate'
import { connectToSqlite } from '../../server/auth/stores/sqlite/store'
import { documentsOf, expectSameAnswers, FIXTURES, newSchema, newSqlite, openSets, restorePostgres, restoreSqlite, withSqlite } from '../formats/fixtures'
import { startConvexStandIn } from '../stand-ins/convex'
import { findFreePort } from '../support/loopback'
import { startPostgres } from '../support/postgres'
import { describePostgres, describeSqlite } from './structure'
import { bothFiles, changeSqlite, describeFiles, exportFrom, importInto, newFile, openSet, readLines, refusal, rowsOf, run } from './transfer'

const BIN = join(import.meta.dirname, '../../bin/gatehouse.mjs')
const [RELEASED, NEWEST] = [FIXTURES[0], FIXTURES.at(-1)]

let postgres
beforeAll(async () => void (postgres = await startPostgres()))
afterAll(() => postgres.close())

function fileWith(text) {
  const file = newFile()
  writeFileSync(file, text)
  return file
}

/** A changed copy with a checksum that fits, as anyone could make one. */
function forge(file, change) {
  const lines = readLines(file)
  const firstRowOf = name => lines[lines.findIndex(({ table }) => table === name) + 1]
  const { counts } = lines.pop()
  change({ header: lines[0], lines, counts, firstRowOf, tableOf: name => lines[0].tables.find(table => table.name === name) })
  const body = lines.map(line => `${JSON.stringify(line)}\n`).join('')
  return fileWith(`${body}${JSON.stringify({ counts, sha256: hash('sha256', body, 'hex') })}\n`)
}

const TARGETS = {
  sqlite: {
    create: newSqlite,
    describe: describeFiles,
    isUntouched: settings => bothFiles(settings).every(path => withSqlite(path, describeSqlite).length === 0),
    async openAccounts(settings) {
      const database = await openDatabase(bothFiles(settings)[1])
      await migrate(database, 'identity', identityMigrations)
      database.connection.close()
    },
    stop: async settings => (await connectToSqlite(settings)).connection.close(),
  },
  postgres: {
    create: () => newSchema(postgres),
    describe: async settings => describePostgres(await connectToPostgres(settings)),
    isUntouched: async settings => !(await postgres.query('SELECT FROM pg_namespace WHERE nspname = $1', [settings.NUXT_AUTH_POSTGRES_SCHEMA]))[0],
    openAccounts: openPostgresAccounts,
    stop() {},
  },
}

describe.each(Object.entries(TARGETS))('an import into %s', (id, target) => {
  /** A store that a server has started on, and has left. */
  async function createStarted() {
    const settings = target.create()
    const { gatehouse } = await openSets(settings)
    await gatehouse.mutate('issueSetupCode', { codeHash: 'printed-at-start', lifeMs: 1000 })
    await gatehouse.mutate('addSigningKey', { key: { kid: 'own', publicJwk: '', sealedPrivateJwk: '', signsFromMs: 1 }, afterKid: null, dropKids: [] })
    await target.openAccounts(settings)
    await target.stop(settings)
    return { ...settings }
  }

  it.each([
    ['the first release\'s SQLite', RELEASED, 'sqlite'],
    ['the first release\'s Convex', RELEASED, 'convex'],
    ['today\'s Postgres', NEWEST, 'postgres'],
  ])('keeps every row of %s, equals a fresh store, and takes new rows after the old', async (_name, fixture, from) => {
    let source = from === 'postgres' ? await restorePostgres(fixture, postgres) : restoreSqlite(fixture)
    if (from === 'convex') {
      const convex = await startConvexStandIn({ documents: documentsOf(fixture) })
      onTestFinished(convex.close)
      source = { ...source, ...convex.env }
    }
    const file = await exportFrom(source)
    const moved = await importInto(target.create(), file)
    expect(rowsOf(file).identity_account.length).toBeGreaterThan(0)
    if (fixture === NEWEST) expect(rowsOf(file)).toMatchObject({ identity_passkey: { length: 1 }, identity_two_factor: { length: 1 } })
    expect(rowsOf(await exportFrom(moved))).toEqual(rowsOf(file))

    const { gatehouse } = await expectSameAnswers(moved, fixture, from)
    await target.openAccounts(moved)
    expect(await target.describe(moved)).toEqual(await target.describe(await createStarted()))
    const { result: { userId } } = await gatehouse.mutate('getOrCreateUser', { provider: 'jwt', providerUserId: 'newcomer' })
    expect(rowsOf(await exportFrom(moved)).users.at(-1)[1]).toBe(userId)
  })

  it.each([RELEASED, NEWEST])('of $name takes a store that a server has only started on, and refuses it a second time', async (fixture) => {
    const file = await exportFrom(restoreSqlite(fixture))
    const started = await createStarted()
    const structure = await target.describe(started)
    await importInto(started, file)
    expect(await run(started, ['import', file])).toMatchObject(refusal(/not empty/))
    await expectSameAnswers(started, fixture, 'sqlite')
    await target.openAccounts(started)
    expect(await target.describe(started)).toEqual(structure)
  })

  it('leaves a started store as it was if it fails', async () => {
    const started = await createStarted()
    const before = [rowsOf(await exportFrom(started)), await target.describe(started)]
    const file = forge(await exportFrom(restoreSqlite(RELEASED)), ({ firstRowOf }) => firstRowOf('grants')[2] = 'nobody')
    expect(await run(started, ['import', file])).toMatchObject(refusal(/grants/))
    expect([rowsOf(await exportFrom(started)), await target.describe(started)]).toEqual(before)
  })

  it('carries an app\'s declared tables, which then migrate on', async () => {
    const setAt = (version) => {
      const notes = declareTable('notes', {
        fields: {
          tag: field.addedIn(2, field.text(), 'it\'s \\ \x01'),
          weight: field.addedIn(2, field.real(), -1.5),
          ...version > 2 && { stars: field.addedIn(3, field.integer(), 5) },
          order: field.real(),
          next_id: field.nullable(field.reference('notes')),
        },
        indexes: { by_next: ['next_id', 'order'] },
      })
      async function add(db) {
        const first = await db.insert(notes, { tag: '\0', weight: 1e-320, order: 0.1 + 0.2, next_id: null })
        const second = await db.insert(notes, { tag: '', weight: 1e300, order: 2, next_id: null })
        await db.patch(notes, first.id, { next_id: second.id })
      }
      return { name: 'notes', version, tables: [notes], queries: { list: db => db.list(creationOrder(notes), {}, 9) }, mutations: { add } }
    }
    const source = id === 'sqlite' ? await restorePostgres(NEWEST, postgres) : restoreSqlite(NEWEST)
    const before = await openSet(source, setAt(2))
    await before.mutate('add')

    const [moved, fresh] = [await importInto(target.create(), await exportFrom(source)), await createStarted()]
    expect(await (await openSet(moved, setAt(3))).query('list')).toEqual((await before.query('list')).map(row => ({ ...row, stars: 5 })))
    await openSet(fresh, setAt(3))
    expect(await target.describe(moved)).toEqual(await target.describe(fresh))
  })

  it('refuses a file that is cut short, damaged or forged, and leaves nothing', async () => {
    const file = await exportFrom(restoreSqlite(RELEASED))
    const text = readFileSync(file, 'utf8')
    const cases = [
      [/not one that/, fileWith('')],
      [/cannot be read/, newFile()],
      [/cut short/, fileWith(text.slice(0, -200))],
      [/cut short/, fileWith(text.replace(/.*\n$/, ''))],
      [/damaged at line 4/, fileWith(text.split('\n').with(3, '[1,').join('\n'))],
      [/checksum/, fileWith(text.replace('"viewer"', '"owner"'))],
      [/goes on after its end/, fileWith(text + text)],
      [/version 2, and this release knows only 1/, forge(file, ({ header }) => header.version = 2)],
      [/gatehouse data of format 99/, forge(file, ({ header }) => header.formats.find(({ name }) => name === 'gatehouse').version = 99)],
      [/is not a name/, forge(file, ({ tableOf }) => tableOf('chat_threads').columns[0].name = 'a"); DROP TABLE users; --')],
      [/onDelete/, forge(file, ({ tableOf }) => tableOf('chat_messages').columns[0].onDelete = 'CASCADE); DROP TABLE users; --')],
      [/api_keys is missing or is not as/, forge(file, ({ tableOf }) => tableOf('api_keys').indexes = [])],
      [/identity_user.role, and the store has no place/, forge(file, ({ tableOf }) => tableOf('identity_user').columns[1].name = 'role')],
      [/created_at that cannot be kept as integer/, forge(file, ({ firstRowOf }) => firstRowOf('grants')[4] = 1.5)],
      [/out of order/, forge(file, ({ firstRowOf }) => firstRowOf('users')[0] = 99)],
      [/users had 4 rows at the export, and would have 3/, forge(file, ({ counts }) => counts.users++)],
      [/dangles.*chat_messages|chat_messages.*not there/, forge(file, ({ firstRowOf }) => firstRowOf('chat_messages')[2] = 'gone')],
      [/dangles.*identity_session|identity_session.*not there/, forge(file, ({ firstRowOf }) => firstRowOf('identity_session')[7] = 'gone')],
      [/unique/i, forge(file, ({ firstRowOf }) => firstRowOf('chat_messages')[3] = 'a')],
    ]
    const settings = target.create()
    for (const [message, badFile] of cases) {
      expect(await run(settings, ['import', badFile])).toMatchObject(refusal(message))
      expect(await target.isUntouched(settings)).toBe(true)
    }
    await importInto(settings, forge(file, ({ tableOf }) => tableOf('chat_threads').columns[2].fallback = '\\\'); DROP TABLE users; --'))
    await expectSameAnswers(settings, RELEASED, 'sqlite')
  })

  it('that is killed leaves nothing, and can be run again', async () => {
    const file = await exportFrom(restoreSqlite(RELEASED))
    const [settings, pipe] = [target.create(), newFile()]
    execFileSync('mkfifo', [pipe])
    const child = spawn(process.execPath, [BIN, 'import', pipe, '--json'], { cwd: dirname(pipe), env: settings })
    const writer = createWriteStream(pipe)
    writer.write(readFileSync(file, 'utf8').replace(/.*\n$/, ''))
    let progress = ''
    child.stderr.on('data', chunk => progress += chunk)
    // By now it has filled the store's tables, and some of the accounts'.
    await expect.poll(() => progress).toMatch(/users: 3 rows[^]*identity_account: 1 row/)
    child.kill('SIGKILL')
    await once(child, 'close')
    writer.destroy()

    expect(await target.isUntouched(settings)).toBe(true)
    await expectSameAnswers(await importInto(settings, file), RELEASED, 'sqlite')
  })
})

describe('an import', () => {
  it('reads a file that has gained a byte order mark, CRLF and a blank line, into files that only their owner can read', async () => {
    const file = fileWith(`\uFEFF${readFileSync(await exportFrom(restoreSqlite(RELEASED)), 'utf8').replaceAll('\n', '\r\n')} \r\n`)
    const settings = newSqlite()
    expect((await run(settings, ['import', file])).json.counts.users).toBe(3)
    expect(bothFiles(settings).map(path => statSync(path).mode & 0o777)).toEqual([0o600, 0o600])
  })

  it.each([
    ['identity_user', 'DELETE FROM users; DELETE FROM account_blocks; DELETE FROM chat_threads; DELETE FROM chat_messages'],
    ['account_blocks', 'DELETE FROM users'],
    ['chat_threads', 'DELETE FROM users; DELETE FROM account_blocks'],
  ])('refuses a store with no user but a row in %s', async (table, sql) => {
    const settings = restoreSqlite(NEWEST)
    const file = await exportFrom(settings)
    changeSqlite(settings, sql)
    expect(await run(settings, ['import', file])).toMatchObject(refusal(`not empty: ${table}`))
  })

  it('refuses a SQLite store that a server has open, and Convex', async () => {
    const [file, settings] = [await exportFrom(restoreSqlite(RELEASED)), newSqlite()]
    await openSets(settings)
    expect(await run(settings, ['import', file])).toMatchObject(refusal(/is in use. Stop every server/))
    expect(await run({ NUXT_AUTH_STORE: 'convex' }, ['import', file])).toMatchObject({ json: { error: { code: 'ERR_UNSUPPORTED' } } })
  })

  it.each(['import', 'export'])('or export exits with 3 while Postgres is down: %s', async (command) => {
    const down = { ...postgres.env, NUXT_AUTH_POSTGRES_URL: `postgres://app@127.0.0.1:${await findFreePort()}/app` }
    const file = command === 'import' ? await exportFrom(restoreSqlite(RELEASED)) : newFile()
    expect(await run(down, [command, file])).toMatchObject(refusal(/unavailable.*ECONNREFUSED/, 3))
  })

  it('into Postgres names an account that it cannot keep', async () => {
    const file = forge(await exportFrom(restoreSqlite(RELEASED)), ({ firstRowOf }) => firstRowOf('identity_user')[1] = 'a\0b')
    expect(await run(newSchema(postgres), ['import', file])).toMatchObject(refusal(/In identity_user, the row \w+ has U\+0000 in name/))
  })

  it('keeps a foreign key that the app has made to an empty Postgres store', async () => {
    const [file, settings] = [await exportFrom(restoreSqlite(RELEASED)), newSchema(postgres)]
    await openSets(settings)
    const { query, schema } = await connectToPostgres(settings)
    await query(`CREATE TABLE public.orders (user_id text REFERENCES ${schema}.users (id))`)
    await importInto(settings, file)
    await query('INSERT INTO public.orders VALUES ($1)', [rowsOf(file).users[0][1]])
    await expect(query(`INSERT INTO public.orders VALUES ('nobody')`)).rejects.toThrow('foreign key')
  })
})
