import fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { remedyOf } from '../../app/session/remedy'
import { builtInPolicies } from '../../server/auth/policies/built-in'
import { assuranceFromClaims, assuranceFromFactorAges } from '../../server/auth/providers/assurance-claims'
import { RECIPES } from '../../server/auth/providers/jwt/recipes'
import { noteSecondFactor } from '../../server/auth/session/membership'
import { can } from '../../shared/access/can'
import { changesSecondFactor, readAssurance } from '../../shared/assurance'
import { useHooks } from '../../shared/hooks'
import { definePolicy, demandRecentSignIn } from '../../shared/policies'
import { addErrorReporter } from '../../shared/report'
import { buildApiKeySession, buildSession, testPolicy } from '../../testing'

const store = vi.hoisted(() => ({ recordSecondFactor: undefined }))
vi.mock('../../server/auth/stores/selected', async original => ({ ...await original(), useWorkspaceStore: async () => store }))

const NOW = Math.floor(Date.now() / 1000)
const at = seconds => new Date(seconds * 1000)

function collectReports() {
  const reports = []
  onTestFinished(addErrorReporter(error => void reports.push(error)))
  return reports
}

describe('what a token says', () => {
  it.each([
    [['mfa'], true],
    [['pwd', 'otp'], true],
    [['hwk', 'pin'], true],
    [['swk', 'face'], true],
    [['pwd'], false],
    [['otp'], false],
    [['hwk', 'user'], false],
    [['otp', 'sms'], false],
    [['pwd', 'pin', 'kba'], false],
    [['pwd', 'mca', 'rba', 'geo', 'wia'], false],
    [['MFA', ['mfa'], { method: 'mfa' }], false],
    [[], false],
    ['mfa', undefined],
    [null, undefined],
  ])('amr %j proves two factors: %s', (amr, expected) => {
    expect(assuranceFromClaims({ amr }).hasSecondFactor).toBe(expected)
  })

  it('takes auth_time as the time of the sign-in, and never iat', () => {
    expect(assuranceFromClaims({ auth_time: NOW - 900, iat: NOW }).authenticatedAt).toEqual(at(NOW - 900))
    expect(assuranceFromClaims({ iat: NOW }).authenticatedAt).toBeUndefined()
  })

  it.each([[String(NOW)], [0], [-1], [Number.NaN], [NOW + 3600], [NOW * 1000], [true]])('does not know a sign-in at %j', (time) => {
    expect(assuranceFromClaims({ auth_time: time }).authenticatedAt).toBeUndefined()
  })

  it('does not let a time that was in the future at the token\'s issue turn recent', () => {
    expect(assuranceFromClaims({ auth_time: NOW - 10, iat: NOW - 3600 }).authenticatedAt).toBeUndefined()
  })

  it.each([
    [[7, -1], { authenticatedAt: at(NOW - 50 - 420), hasSecondFactor: false }],
    [[90, 2], { authenticatedAt: at(NOW - 50 - 120), hasSecondFactor: true }],
    [[0, 0], { authenticatedAt: at(NOW - 50), hasSecondFactor: true }],
    [[-1, -1], { hasSecondFactor: false }],
    ...[[0], [0, 0, 0], [0, '0'], [0, null], [-2, 0], [0, 0.5], '00', undefined].map(fva => [fva, {}]),
  ])('reads Clerk\'s fva %j', (fva, expected) => {
    expect(assuranceFromFactorAges({ fva, iat: NOW - 50 })).toEqual(expected)
  })

  it('reads Supabase\'s aal and amr, in which a refresh is no sign-in', () => {
    const amr = [{ method: 'token_refresh', timestamp: NOW }, { method: 'totp', timestamp: NOW - 60 }, { method: 'password', timestamp: NOW - 90 }]
    const read = claims => RECIPES.supabase({ sub: 'u1', role: 'authenticated', iat: NOW, ...claims })
    expect(read({ aal: 'aal2', amr })).toMatchObject({ authenticatedAt: at(NOW - 60), hasSecondFactor: true })
    expect(read({ aal: 'aal1', amr: ['otp'], user_metadata: { aal: 'aal2' } })).toMatchObject({ authenticatedAt: undefined, hasSecondFactor: false })
  })

  it('reads Firebase\'s second factor', () => {
    const read = firebase => RECIPES.firebase({ sub: 'u1', firebase }).hasSecondFactor
    expect([read({ sign_in_second_factor: 'totp' }), read({ sign_in_provider: 'phone' })]).toEqual([true, false])
  })

  it('drops what a provider gives in the wrong form', () => {
    for (const authenticatedAt of [at(NOW).toISOString(), new Date(Number.NaN), at(NOW + 3600), null]) {
      expect(readAssurance({ authenticatedAt, hasSecondFactor: 'true' })).toEqual({})
    }
  })
})

describe('the record of a second factor', () => {
  it('stops changing, in whatever order a user\'s sessions take turns', () => {
    const session = fc.record({ hasSecondFactor: fc.boolean(), authenticatedAtMs: fc.option(fc.integer({ min: 1, max: 150 }), { nil: undefined }) })
    fc.assert(fc.property(fc.array(session, { minLength: 1, maxLength: 3 }), fc.array(fc.nat(), { minLength: 80 }), (sessions, turns) => {
      let sinceMs
      let writes = 0
      turns.forEach((turn, step) => {
        const [sighting, nowMs] = [sessions[turn % sessions.length], 100 + step]
        if (!changesSecondFactor(sinceMs, sighting, nowMs)) return
        sinceMs = sighting.hasSecondFactor ? nowMs : undefined
        writes++
      })
      expect(writes).toBeLessThanOrEqual(1 + 2 * sessions.filter(({ hasSecondFactor }) => !hasSecondFactor).length)
    }), { seed: 1 })
  })

  it('costs no write without news, and one in a minute while the store refuses it', async () => {
    const reports = collectReports()
    store.recordSecondFactor = vi.fn(() => Promise.reject(new Error('The disk is full.')))
    const proved = buildSession({ hasSecondFactor: true })
    expect([noteSecondFactor(proved, 1), noteSecondFactor(buildSession(), undefined)]).toEqual([undefined, undefined])

    await Promise.all([noteSecondFactor(proved, undefined), noteSecondFactor(proved, undefined)])
    await noteSecondFactor(proved, undefined)
    expect([store.recordSecondFactor.mock.calls.length, reports.length]).toEqual([1, 1])
  })
})

describe('a remedy', () => {
  const sudo = minutes => definePolicy({ id: 'sudo', check: question => demandRecentSignIn(question, { minutes }) })
  const ask = (policy, session) => testPolicy(policy, { permission: 'workspace.read', session, request: { timeMs: NOW * 1000 } })

  function decideWith(remedies, session = buildSession()) {
    const disposers = remedies.map((remedy, position) =>
      useHooks().addFilter('auth.access:filter:decision', decision => ({ ...decision, allowed: false, remedy }), { id: `f${position}` }))
    const decision = can(session, 'workspace.read')
    disposers.forEach(dispose => dispose())
    return decision
  }

  it('asks for a sign-in once the last is too old, or unknown', async () => {
    const signedIn = secondsAgo => buildSession({ authenticatedAt: at(NOW - secondsAgo) })
    expect((await ask(sudo(10), signedIn(600))).allowed).toBe(true)
    for (const session of [signedIn(601), buildSession()]) {
      expect(await ask(sudo(10), session)).toMatchObject({ allowed: false, deniedBy: 'sudo', remedy: 'recent-sign-in' })
    }
  })

  it.each([0, Infinity, '10', undefined])('denies and reports a window of %j minutes', async (minutes) => {
    const reports = collectReports()
    const { allowed, remedy } = await ask(sudo(minutes), buildSession({ authenticatedAt: at(NOW) }))
    expect([allowed, remedy, reports.length]).toEqual([false, undefined, 1])
  })

  it('lets two-factor pass only what is known to have one', async () => {
    const policy = builtInPolicies.find(({ id }) => id === 'two-factor')
    const decisions = await Promise.all([true, false, undefined].map(hasSecondFactor => ask(policy, buildSession({ hasSecondFactor }))))
    expect(decisions.map(({ allowed, remedy }) => allowed || remedy)).toEqual([true, 'two-factor', 'two-factor'])
  })

  it('never grants, and is the same in any order of filters', () => {
    fc.assert(fc.property(fc.array(fc.constantFrom('recent-sign-in', 'two-factor', undefined, 'pay'), { minLength: 1 }), (remedies) => {
      const helps = remedies.every(remedy => remedy === 'recent-sign-in' || remedy === 'two-factor')
      const expected = helps ? remedies.toSorted().at(-1) : undefined
      const decision = decideWith(remedies)
      expect([decision.allowed, decision.remedy, Object.isFrozen(decision)]).toEqual([false, expected, true])
    }), { seed: 1 })
  })

  it('is not offered to an API key, or where the role denies', () => {
    expect(decideWith(['two-factor'], buildApiKeySession(['workspace.read']))).not.toHaveProperty('remedy')
    expect(decideWith(['two-factor'], buildSession({ role: 'nobody' }))).not.toHaveProperty('remedy')
  })

  it('is found in a decision, in a failed request, and in an error made from one', () => {
    const named = { remedy: 'two-factor' }
    expect([named, { data: named }, { data: { data: named } }].map(remedyOf)).toEqual(Array(3).fill('two-factor'))
    expect(remedyOf({ data: { data: { code: 'ERR_RECENT_SIGN_IN' } } })).toBe('recent-sign-in')
    expect([null, 'text', new Error('No.'), { data: '<html>' }, { remedy: 'pay' }].map(remedyOf)).toEqual(Array(5).fill(undefined))
  })
})
