import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { getMigrations } from 'better-auth/db/migration'
import { Kysely, PostgresDialect, sql } from 'kysely'
import { afterAll, expect, it, onTestFinished, vi } from 'vitest'
import { openAccounts } from '../../server/auth/providers/local/provider'
import { createBetterAuth } from '../../server/auth/providers/local/better-auth'
import { diagnoseLocal } from '../../server/auth/providers/local/diagnose'
import { lendPool } from '../../server/auth/providers/local/postgres-pool'
import { connectToPostgres } from '../../server/auth/stores/postgres/database'
import { registerWorkspaceStore } from '../../server/auth/stores/selected'
import { scratchDir } from '../launcher/scratch-dir'
import { startPostgres } from '../support/postgres'

vi.stubEnv('NUXT_PUBLIC_SITE_URL', 'http://127.0.0.1:3000')
const postgres = await startPostgres()
afterAll(() => postgres.close())

const settingsFor = schema => ({ ...postgres.env, NUXT_AUTH_POSTGRES_SCHEMA: schema, NUXT_APP_SECRET: 'accounts-0123456789abcdef0123456789' })

it('has on Postgres every table and column that the installed Better Auth expects', async () => {
  const settings = settingsFor('expected')
  const { options } = createBetterAuth(settings, await openAccounts(settings))
  const { toBeCreated, toBeAdded } = await getMigrations(options)
  expect([...toBeCreated, ...toBeAdded]).toEqual([])

  await postgres.query('ALTER TABLE expected.identity_user DROP COLUMN image')
  expect((await getMigrations(options)).toBeAdded).toMatchObject([{ table: 'identity_user' }])
})

it('keeps the accounts in their file for an app\'s own store under the id postgres', async () => {
  onTestFinished(registerWorkspaceStore({ id: 'postgres', create: () => ({}) }))
  const directory = scratchDir()
  await openAccounts({ ...settingsFor('own'), NUXT_AUTH_SQLITE_PATH: join(directory, 'store.sqlite') })
  expect(readdirSync(directory)).toContain('store.identity.sqlite')
  expect(await postgres.query(`SELECT 1 FROM pg_namespace WHERE nspname = 'own'`)).toEqual([])
})

it('holds a connection only from a transaction\'s first write, and commits all of it or nothing', async () => {
  const { pool, query } = await connectToPostgres(settingsFor('lent'))
  await query('CREATE TABLE notes (id int PRIMARY KEY)')
  const db = new Kysely({ dialect: new PostgresDialect({ pool: lendPool(pool) }) })
  const countHeld = () => pool.totalCount - pool.idleCount
  const insert = (transaction, id) => transaction.insertInto('notes').values({ id }).execute()

  await db.transaction().execute(async (transaction) => {
    await transaction.selectFrom('notes').selectAll().execute()
    expect(countHeld()).toBe(0)
    await transaction.selectFrom('notes').selectAll().forUpdate().execute()
    expect(countHeld()).toBe(1)
    await insert(transaction, 1)
  })
  await expect(db.transaction().execute(async (transaction) => {
    await insert(transaction, 2)
    throw new Error('Changed its mind.')
  })).rejects.toThrow('Changed its mind.')
  // A caller that swallows a failure must not get the rest committed.
  await expect(db.transaction().execute(async (transaction) => {
    await insert(transaction, 3)
    await sql`select 1 / 0`.execute(transaction).catch(() => {})
    await insert(transaction, 4).catch(() => {})
  })).rejects.toThrow('division by zero')
  expect([await query('SELECT id FROM notes'), countHeld()]).toEqual([[{ id: 1 }], 0])
})

it('is diagnosed on Postgres: not started yet, sound, a missing right, a newer format, and no answer', async () => {
  const settings = settingsFor('examined')
  const diagnose = () => diagnoseLocal(settings, scratchDir())
  expect(await diagnose()).toMatch(/no accounts yet.*Postgres/)
  expect(await postgres.query(`SELECT 1 FROM pg_namespace WHERE nspname = 'examined'`)).toEqual([])
  await openAccounts(settings)
  expect(await diagnose()).toBe('Accounts are kept in Postgres, in the schema examined.')

  for (const [change, fault] of [
    ['REVOKE DELETE ON examined.identity_session FROM app', /lacks a right.*identity_session/],
    [`UPDATE examined.formats SET version = 99 WHERE name = 'identity'`, /newer release/],
  ]) {
    await postgres.query(change)
    await expect(diagnose()).rejects.toThrow(fault)
    await expect(openAccounts(settings)).rejects.toThrow(fault)
  }
  await postgres.stop()
  await expect(diagnose()).rejects.toThrow(/gives no answer.*NUXT_AUTH_POSTGRES_URL/)
})
