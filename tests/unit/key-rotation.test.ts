import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from 'jose'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { createIssuer } from '../../server/auth/tokens/issuer'
import { rotateSigningKeys } from '../../server/auth/tokens/key-schedule'
import { STORE_OPENERS } from '../store/open'

const settings = { NUXT_APP_SECRET: 'a'.repeat(32) }
const MINUTE_MS = 60_000

describe.each(STORE_OPENERS)('signing keys on %s', (_name, open) => {
  let opened
  beforeEach(async () => {
    opened = await open()
    vi.useFakeTimers({ toFake: ['Date'] })
  })
  afterEach(() => vi.useRealTimers() && opened.close())

  const newIssuer = (own = settings) => createIssuer(opened.store, own, 'https://app.test')
  const sign = async issuer => (await issuer.sign({ sub: 'ada', aud: 'convex' })).token
  const kidsOf = async issuer => (await issuer.publishedKeys()).keys.map(({ kid }) => kid)

  it('are one and the same for instances that start together', async () => {
    const tokens = await Promise.all([1, 2, 3].map(() => sign(newIssuer())))
    expect(new Set(tokens.map(token => decodeProtectedHeader(token).kid)).size).toBe(1)
  })

  it('rotate without a verifier, which refetches only hourly, ever refusing a live token', async () => {
    const issuer = newIssuer()
    // The first has fetched at the worst moment, just before the rotation; the second always has the latest.
    const verifiers = [60, 1].map(everyMinutes => ({ everyMinutes }))
    const issued = []
    for (let minute = 0; minute < 90; minute++) {
      for (const verifier of verifiers.filter(({ everyMinutes }) => minute % everyMinutes === 0)) verifier.keys = createLocalJWKSet(await issuer.publishedKeys())
      if (minute === 0) await rotateSigningKeys(opened.store, settings)
      issued.push(await sign(issuer))
      for (const { keys } of verifiers) await Promise.all(issued.slice(-5).map(token => jwtVerify(token, keys)))
      vi.setSystemTime(Date.now() + MINUTE_MS)
    }
    const [first, last] = [issued[0], issued.at(-1)].map(token => decodeProtectedHeader(token).kid)
    expect(first).not.toBe(last)
    expect(await kidsOf(issuer)).toEqual([last])
  })

  it('are useless under another app secret, until they are replaced at once', async () => {
    await sign(newIssuer())
    const other = { NUXT_APP_SECRET: 'b'.repeat(32) }
    await expect(sign(newIssuer(other))).rejects.toThrow('another NUXT_APP_SECRET')
    await expect(rotateSigningKeys(opened.store, other)).rejects.toThrow('another NUXT_APP_SECRET')
    await rotateSigningKeys(opened.store, settings)
    await expect(rotateSigningKeys(opened.store, settings)).rejects.toThrow('under way')

    const { kid } = await rotateSigningKeys(opened.store, other, { now: true })
    expect([await kidsOf(newIssuer(other)), decodeProtectedHeader(await sign(newIssuer(other))).kid]).toEqual([[kid], kid])
  })
})
