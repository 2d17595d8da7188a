import { unescape } from 'node:querystring'
import { expect } from 'vitest'
import { z } from 'zod'
import { CLOCK_SKEW_MS } from '../../shared/assurance'
import { isAccountKey } from '../../shared/identity'
import type { ProviderSession } from '../../shared/identity'
import { findSecrets, MIN_SECRET_LENGTH } from './credentials'
import { ask, askSignedIn } from './request'
import type { ProviderChecks, ProviderUnderTest } from './subject'

const sessionSchema: z.ZodType<ProviderSession> = z.object({
  provider: z.string(),
  user: z.object({
    id: z.string(),
    email: z.string().optional(),
    emailVerified: z.boolean().optional(),
    displayName: z.string().optional(),
    updatedAt: z.date().optional(),
  }),
  expiresAt: z.date().refine(date => date.getTime() > Date.now(), 'must be in the future'),
  sessionId: z.string().optional(),
  authenticatedAt: z.date().refine(date => date.getTime() <= Date.now() + CLOCK_SKEW_MS, 'must not be in the future').optional(),
  hasSecondFactor: z.boolean().optional(),
  transport: z.enum(['cookie', 'bearer']).optional(),
  claims: z.record(z.string(), z.unknown()).optional(),
}).refine(
  ({ provider, user }) => isAccountKey({ provider, providerUserId: user.id }),
  'provider and user.id must be 1 to 255 characters, with no control characters',
)

function personOf(session: ProviderSession | null): object | null {
  return session && { provider: session.provider, id: session.user.id, email: session.user.email }
}

export function signedInChecks({ signIn }: ProviderUnderTest): ProviderChecks {
  return {
    'gives a well-formed session, with the same id each time': async (provider) => {
      const headers = await signIn(provider)
      const session = await askSignedIn(provider, headers)
      expect(sessionSchema.safeParse(session).error?.issues ?? []).toEqual([])
      expect(personOf(session)).toEqual(personOf(await ask(provider, headers)))
    },
    'never mixes up people whose requests overlap': async (provider) => {
      const callers = [await signIn(provider), await signIn(provider), {}]
      const askAll = (): Promise<unknown[]> => Promise.all(callers.map(async headers => personOf(await ask(provider, headers))))
      const rounds = await Promise.all(Array.from({ length: 20 }, askAll))

      const [first, second] = [await askSignedIn(provider, callers[0]!), await askSignedIn(provider, callers[1]!)]
      expect(first.user.id, 'the ids of two people').not.toBe(second.user.id)
      expect(rounds).toEqual(rounds.map(() => [personOf(first), personOf(second), null]))
    },
    'keeps the credential out of the fields that reach a browser': async (provider) => {
      const headers = await signIn(provider)
      const { provider: name, user, sessionId } = await askSignedIn(provider, headers)
      const shown = JSON.stringify([name, user, sessionId])
      for (const secret of findSecrets(headers).flatMap(value => [value, unescape(value)])) {
        // The other parts of a signed token can often be rebuilt from public facts.
        const signature = secret.split('.').at(-1)!
        expect(shown).not.toContain(signature.length >= MIN_SECRET_LENGTH ? signature : secret)
      }
    },
    'lists the headers that it reads, and calls no cookie a bearer token': async (provider) => {
      const headers = new Headers(await signIn(provider))
      const listed = ['cookie', 'authorization', ...provider.credentialHeaders ?? []]
      expect(listed, 'credentialHeaders').toEqual(expect.arrayContaining([...headers.keys()]))
      // `bearer` lifts the origin check, and a browser sends cookies for any site that asks.
      expect((await ask(provider, { cookie: headers.get('cookie') ?? '' }))?.transport).not.toBe('bearer')
    },
  }
}
