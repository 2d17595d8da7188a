import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { asErasingStore } from '../../server/auth/account/erasure-steps'
import { loadSession } from '../../server/auth/session/membership'
import { registerWorkspaceStore } from '../../server/auth/stores/selected'
import { runScheduledMaintenance } from '../../server/auth/upkeep/maintenance'
import { registerUserPurger } from '../../server/auth/upkeep/purge'
import { start } from '../../server/auth/upkeep/startup'
import { useHooks } from '../../shared/hooks'
import { addErrorReporter } from '../../shared/report'
import { scratchDir } from '../launcher/scratch-dir'
import { createStore } from '../store/open'

vi.stubEnv('NUXT_PUBLIC_SITE_URL', 'http://127.0.0.1:9')
vi.stubEnv('NUXT_AUTH_PROVIDER', 'own')
vi.stubEnv('NUXT_AUTH_STORE', 'own')
vi.stubEnv('NUXT_AUTH_SIGN_UP', 'invited')

/** Selects a store that is ours, less the methods named. */
async function useStoreWithout(...missing) {
  const whole = await createStore('sqlite', { NUXT_AUTH_SQLITE_PATH: join(scratchDir(), 'store.sqlite') })
  const store = Object.fromEntries(Object.entries(whole).filter(([name]) => !missing.includes(name)))
  onTestFinished(registerWorkspaceStore({ id: 'own', create: () => store }))
  return store
}

it('keeps an erasure pending while a purger fails, and fires the event once it is done', async () => {
  const store = await useStoreWithout()
  const { userId } = await store.getOrCreateUser({ provider: 'test', providerUserId: 'ada' })
  const purger = vi.fn().mockRejectedValueOnce(new Error('Down')).mockResolvedValueOnce({ isDone: false }).mockResolvedValue({ isDone: true })
  const listener = vi.fn()
  for (const dispose of [registerUserPurger(purger), useHooks().addAction('auth.user:action:erased', listener), addErrorReporter(() => {})]) {
    onTestFinished(dispose)
  }
  await store.eraseUser({ actor: { userId }, userId })

  expect((await runScheduledMaintenance())['erased-users']).toBe('failed')
  expect(listener).not.toHaveBeenCalled()
  for (let run = 0; run < 2; run++) expect((await runScheduledMaintenance())['erased-users']).toBe('done')
  expect(purger.mock.calls).toEqual([[userId], [userId], [userId]])
  expect(listener.mock.calls).toEqual([[{ userId }]])
})

it('begins no erasure on a store that could not finish it', async () => {
  const store = await useStoreWithout('purgeUser')
  expect(() => asErasingStore(store)).toThrow(expect.objectContaining({ code: 'ERR_UNSUPPORTED', tags: { method: 'purgeUser' } }))
})

it('stops a closed site whose store cannot close it, and lets no stranger in meanwhile', async () => {
  const store = await useStoreWithout('acceptAsNewcomer')
  const [stop, log] = [vi.fn(), vi.spyOn(console, 'error').mockImplementation(() => {})]
  onTestFinished(() => log.mockRestore())
  await start([], stop)
  expect(stop).toHaveBeenCalledOnce()
  expect(log.mock.calls[0][0]).toContain('NUXT_AUTH_SIGN_UP=invited needs the method acceptAsNewcomer')

  const stranger = { provider: 'own', user: { id: 'stranger' }, expiresAt: new Date() }
  await expect(loadSession(stranger, undefined)).rejects.toMatchObject({ code: 'ERR_SETTINGS' })
  expect((await store.listUsers({})).items).toEqual([])
})
