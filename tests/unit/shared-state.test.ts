import { readFileSync } from 'node:fs'
import { IncomingMessage, ServerResponse } from 'node:http'
import { Socket } from 'node:net'
import { createEvent } from 'h3'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { createSharedLimit } from '../../server/auth/http/shared-limit'
import { createRedirectProvider } from '../../server/auth/providers/redirect/provider'
import { loadSession } from '../../server/auth/session/membership'
import { useWorkspaceStore } from '../../server/auth/stores/selected'
import { outcomeOf } from '../../testing/store/context'
import { STORE_OPENERS } from '../store/open'

vi.mock('../../server/auth/stores/selected')
vi.stubEnv('NUXT_PUBLIC_SITE_URL', 'http://127.0.0.1')

/** Sealed by the first release. Its grant is due for a refresh. */
const RELEASED_COOKIE = readFileSync(new URL('../fixtures/released/oidc-session-cookie.txt', import.meta.url), 'utf8').trim()
const SETTINGS = { NUXT_APP_SECRET: 'released-0123456789abcdef0123456789' }

let store, issuer
beforeEach(async () => {
  const opened = await STORE_OPENERS[0][1]()
  store = opened.store
  vi.mocked(useWorkspaceStore).mockImplementation(async () => store)
  issuer = {
    providerId: 'oidc',
    audience: 'https://issuer.test client',
    refresh: vi.fn(async grant => ({ ...grant, expiresAtMs: Date.now() + 60_000, refreshToken: 'token 1' })),
    revoke: vi.fn(async () => {}),
    signOutUrl: async () => undefined,
  }
  return opened.close
})

function newRequest() {
  const request = Object.assign(new IncomingMessage(new Socket()), { method: 'POST', headers: { cookie: `gatehouse.oidc.session=${RELEASED_COOKIE}` } })
  return createEvent(request, new ServerResponse(request))
}

function newInstance() {
  const provider = createRedirectProvider(SETTINGS, issuer)
  return { resume: () => provider.getSession(newRequest()), signOut: () => provider.routes['POST /sign-out'](newRequest()) }
}

const newLimit = () => createSharedLimit('tries', { tries: { max: 2, windowMs: 60_000 } })
const spend = limit => outcomeOf(limit.spend({ tries: 'ada' }))
const revokedTokens = () => issuer.revoke.mock.calls.map(([grant]) => grant.refreshToken)

it('opens, refreshes and signs out a cookie of the first release, and revokes the token that another instance got', async () => {
  const identity = await newInstance().resume()
  expect(await newInstance().resume()).toEqual(identity)
  expect(issuer.refresh).toHaveBeenCalledOnce()
  expect((await loadSession(identity)).session.user.email).toBe('ada@example.test')

  await newInstance().signOut()
  expect(revokedTokens()).toEqual(['token 1'])
  expect([await loadSession(identity), await newInstance().resume()]).toEqual([null, null])
})

it('revokes a refresh that a sign-out on another instance overtakes', async () => {
  const refresh = issuer.refresh
  issuer.refresh = grant => newInstance().signOut().then(() => refresh(grant))
  expect(await newInstance().resume()).toBeNull()
  expect(revokedTokens()).toEqual(['token 0', 'token 1'])
})

it('keeps a rotated token when the store fails just after the refresh, and tells the others later', async () => {
  vi.spyOn(store, 'finishRenewal').mockRejectedValueOnce(new Error('The store is down.'))
  const identity = await newInstance().resume()
  expect(identity.user.id).toBe('ada')
  await expect.poll(() => store.finishRenewal.mock.settledResults.at(-1).type).toBe('fulfilled')
  expect(await newInstance().resume()).toEqual(identity)
  expect(issuer.refresh).toHaveBeenCalledOnce()
})

it('writes only for the attempts that it allows, however many come at once', async () => {
  const write = vi.spyOn(store, 'spendAttempt')
  const limit = newLimit()
  const outcomes = await Promise.all(Array.from({ length: 50 }, () => spend(limit)))
  expect(outcomes).toEqual(['ok', 'ok', ...Array(48).fill('ERR_RATE_LIMITED')])
  expect(write).toHaveBeenCalledTimes(2)
})

it('allows no attempt that the store cannot count, and recovers', async () => {
  vi.spyOn(store, 'spendAttempt').mockRejectedValueOnce(new Error('The store is down.'))
  const limit = newLimit()
  expect([await spend(limit), await spend(limit)]).toEqual(['ERR_AUTH', 'ok'])
})

describe('with a store of the first release', () => {
  beforeEach(() => void (store = { resolve: vi.fn(store.resolve), provision: store.provision }))

  it('counts in each process', async () => {
    const limit = newLimit()
    expect([await spend(limit), await spend(limit), await spend(limit), await spend(newLimit())]).toEqual(['ok', 'ok', 'ERR_RATE_LIMITED', 'ok'])
    await limit.refund({ tries: 'ada' })
    expect([await spend(limit), await spend(limit)]).toEqual(['ok', 'ERR_RATE_LIMITED'])
  })

  it('refreshes and signs out in each process, and sends the store no new field', async () => {
    const instance = newInstance()
    const [identity] = await Promise.all([instance.resume(), instance.resume()])
    expect(issuer.refresh).toHaveBeenCalledOnce()
    expect((await loadSession(identity)).session.authenticated).toBe(true)
    expect(store.resolve.mock.calls[0][0]).not.toHaveProperty('signOutId')
    await instance.signOut()
    expect([await instance.resume(), revokedTokens()]).toEqual([null, ['token 1']])
  })
})
