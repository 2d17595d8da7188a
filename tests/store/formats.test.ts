import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { createBetterAuth } from '../../server/auth/providers/local/better-auth'
import { identityMigrations } from '../../server/auth/providers/local/migrations'
import { openPostgresAccounts } from '../../server/auth/providers/local/postgres-accounts'
import { identityPathBeside } from '../../server/auth/providers/local/settings'
import { calls } from '../../server/auth/providers/local/session-gate'
import { openSqliteAccounts } from '../../server/auth/providers/local/sqlite-accounts'
import { connectToPostgres } from '../../server/auth/stores/postgres/database'
import {
  documentsOf, expectSameAnswers, FIXTURES, newSchema, newSqlite, openSets, restorePostgres, restoreSqlite, SETS, withSqlite,
} from '../formats/fixtures'
import { ACCOUNT } from '../formats/story'
import { startConvexStandIn } from '../stand-ins/convex'
import { startPostgres } from '../support/postgres'
import { describePostgres, describeSqlite } from './structure'

const SECRET = { NUXT_APP_SECRET: 'any-secret-will-do-for-a-password-0123456789' }
vi.stubEnv('NUXT_PUBLIC_SITE_URL', 'http://127.0.0.1:3000')

let postgres
beforeAll(async () => void (postgres = await startPostgres()))
afterAll(() => postgres.close())

it.each([...SETS, { name: 'identity', version: identityMigrations.length }])('has a fixture for each version of $name', ({ name, version }) => {
  const missing = Array.from({ length: version }, (_, at) => at + 1).filter(each => !FIXTURES.some(({ versions }) => versions[name] === each))
  expect(missing, 'Run `npx jiti tests/formats/make.ts`').toEqual([])
})

function readEveryRow(connection) {
  const tables = connection.prepare(`SELECT name FROM sqlite_schema WHERE type = 'table' AND name != 'formats'`).all()
  return Object.fromEntries(tables.map(({ name }) => [name, connection.prepare(`SELECT * FROM ${name}`).all().map(row => ({ ...row }))]))
}

async function expectPasswordToWork(fixture, store, accounts) {
  const signIn = calls.run({}, () => createBetterAuth(SECRET, accounts).api.signInEmail({ body: ACCOUNT }))
  // From format 2 on, the account has an authenticator app. tests/unit/local-factors.test.ts goes on from here.
  if (fixture.versions.identity > 1) return expect(signIn).rejects.toMatchObject({ body: { code: 'TWO_FACTOR_REQUIRED' } })
  const { user } = await signIn
  const [{ input: { providerUserId } }] = JSON.parse(fixture.read(`${store}.reads.json`))
  expect(user).toMatchObject({ id: providerUserId, name: ACCOUNT.name })
}

async function expectToTakeWrites({ gatehouse }) {
  const { result } = await gatehouse.mutate('provision', { provider: 'jwt', providerUserId: 'newcomer' })
  expect((await gatehouse.query('listUsers', {})).items.map(({ userId }) => userId)).toContain(result.user.id)
}

describe.each(FIXTURES)('data written as $name opens whole', (fixture) => {
  beforeAll(() => {
    // So that its invitations and sessions never expire.
    vi.useFakeTimers({ toFake: ['Date'], now: new Date(fixture.madeAt), shouldAdvanceTime: true })
    return () => vi.useRealTimers()
  })

  it('on SQLite, and then equals a fresh database', async () => {
    const [old, fresh] = [restoreSqlite(fixture), newSqlite()]
    const readBoth = ({ NUXT_AUTH_SQLITE_PATH: path }, read) => [path, identityPathBeside(path)].map(file => withSqlite(file, read))
    const rowsBefore = readBoth(old, readEveryRow)
    const backends = await expectSameAnswers(old, fixture, 'sqlite')
    const accounts = await openSqliteAccounts({ ...old, ...SECRET })
    expect(readBoth(old, readEveryRow)).toMatchObject(rowsBefore)
    await expectPasswordToWork(fixture, 'sqlite', accounts)
    await expectToTakeWrites(backends)

    await openSets(fresh)
    await openSqliteAccounts({ ...fresh, ...SECRET })
    expect(readBoth(old, describeSqlite)).toEqual(readBoth(fresh, describeSqlite))
  })

  it('on Convex', async () => {
    const convex = await startConvexStandIn({ documents: documentsOf(fixture) })
    onTestFinished(convex.close)
    await expectToTakeWrites(await expectSameAnswers(convex.env, fixture, 'convex'))
  })

  if (!fixture.hasPostgres) return
  it('on Postgres, and then equals a fresh schema', async () => {
    const [old, fresh] = [await restorePostgres(fixture, postgres), newSchema(postgres)]
    await expectToTakeWrites(await expectSameAnswers(old, fixture, 'postgres'))
    await expectPasswordToWork(fixture, 'postgres', await openPostgresAccounts(old))

    await openSets(fresh)
    await openPostgresAccounts(fresh)
    expect(await describePostgres(await connectToPostgres(old))).toEqual(await describePostgres(await connectToPostgres(fresh)))
  })
})
