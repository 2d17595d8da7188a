import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, it, vi } from 'vitest'
import { openAccounts } from '../../server/auth/providers/local/provider'
import { createBetterAuth } from '../../server/auth/providers/local/better-auth'
import { requireResetLink, startAfresh } from '../../server/auth/providers/local/resets'
import { outcomeOf } from '../../testing/store/context'

const stand = vi.hoisted(() => ({ store: {}, token: '' }))
vi.mock('../../server/auth/stores/selected', () => ({ useWorkspaceStore: async () => stand.store, storeRegistry: { find: () => undefined } }))
vi.mock('../../server/auth/providers/local/mail', () => ({ sendResetMail: async (_to, token) => void (stand.token = token) }))
vi.stubEnv('NUXT_PUBLIC_SITE_URL', 'http://127.0.0.1:3000')

const directory = mkdtempSync(join(tmpdir(), 'gatehouse-'))
afterAll(() => rmSync(directory, { recursive: true }))
const settings = { NUXT_APP_SECRET: 'resets-0123456789abcdef0123456789abcdef', NUXT_AUTH_SQLITE_PATH: join(directory, 'store.sqlite') }
const auth = createBetterAuth(settings, await openAccounts(settings))

it('changes no identity until the store has set the earlier user aside, and the same link then finishes the job', async () => {
  const email = `${randomUUID()}@example.test`
  const { user } = await auth.api.signUpEmail({ body: { name: 'Mallory', email, password: 'the earlier password' } })
  await auth.api.requestPasswordReset({ body: { email } })
  const openLink = () => requireResetLink(auth, stand.token)
  const link = await openLink()

  stand.store = { findUserByAccount: async () => ({}) }
  expect(await outcomeOf(startAfresh(auth, link))).toBe('ERR_UNSUPPORTED')
  const setAccountAside = vi.fn().mockRejectedValueOnce(new Error('No answer.'))
  Object.assign(stand.store, { setAccountAside })
  expect(await outcomeOf(startAfresh(auth, link))).toBe('ERR_AUTH')
  expect((await openLink()).user).toMatchObject({ id: user.id, emailVerified: false })

  await startAfresh(auth, link)
  const [[first], [second]] = setAccountAside.mock.calls
  expect(second).toEqual(first)
  expect((await openLink()).user).toMatchObject({ id: first.successor.providerUserId, emailVerified: true })
  const { internalAdapter } = await auth.$context
  expect([await internalAdapter.listSessions(user.id), await internalAdapter.findAccounts(user.id)]).toEqual([[], []])
})
