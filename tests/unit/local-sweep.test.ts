import { join } from 'node:path'
import { afterAll, expect, it, vi } from 'vitest'
import { openAccounts, createLocalProvider } from '../../server/auth/providers/local/provider'
import { createBetterAuth } from '../../server/auth/providers/local/better-auth'
import { runScheduledMaintenance } from '../../server/auth/upkeep/maintenance'
import { scratchDir } from '../launcher/scratch-dir'
import { startPostgres } from '../support/postgres'

const postgres = await startPostgres()
afterAll(() => postgres.close())
// For the other jobs.
for (const [name, value] of Object.entries({ ...postgres.env, NUXT_PUBLIC_SITE_URL: 'http://127.0.0.1:3000' })) vi.stubEnv(name, value)

it.each([
  ['SQLite', () => ({ NUXT_AUTH_SQLITE_PATH: join(scratchDir(), 'store.sqlite') })],
  ['Postgres', () => postgres.env],
])('sweeps expired sessions and links on %s, beyond one batch, and keeps live ones', async (_name, storeSettings) => {
  const settings = { ...storeSettings(), NUXT_APP_SECRET: 'accounts-0123456789abcdef0123456789' }
  await createLocalProvider(settings)
  const { adapter } = await createBetterAuth(settings, await openAccounts(settings)).$context
  const create = (model, data) => adapter.create({ model, data: { createdAt: new Date(), updatedAt: new Date(), ...data } })
  const [past, future] = [new Date(Date.now() - 60_000), new Date(Date.now() + 60_000)]
  const { id: userId } = await create('user', { name: 'Ada', email: 'ada@example.test', emailVerified: true })
  for (let at = 0; at < 202; at++) await create('session', { userId, token: `token-${at}`, expiresAt: at === 0 ? future : past })
  for (const expiresAt of [past, future]) await create('verification', { identifier: 'link', value: userId, expiresAt })

  expect(await runScheduledMaintenance()).toMatchObject({ 'expired-sign-ins': 'done' })
  for (const model of ['session', 'verification']) expect(await adapter.findMany({ model })).toMatchObject([{ expiresAt: future }])
})
