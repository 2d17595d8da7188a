import { expect } from 'vitest'
import type { AuthProvider } from '../../server/auth/providers/provider'
import { malformedFrom, tamperedFrom } from './credentials'
import { ask, askSignedIn, buildEvent } from './request'
import type { CredentialHeaders, ProviderChecks, ProviderUnderTest } from './subject'

export function signedOutChecks({ signIn, expired, signOut }: ProviderUnderTest): ProviderChecks {
  async function expectRefused(provider: AuthProvider, spoil: (headers: CredentialHeaders) => CredentialHeaders[]): Promise<void> {
    const genuine = await signIn(provider)
    // First, so that a cache keyed by a part of the credential is caught too.
    await askSignedIn(provider, genuine)
    for (const headers of spoil(genuine)) await expect(ask(provider, headers), JSON.stringify(headers).slice(0, 200)).resolves.toBeNull()
    await askSignedIn(provider, genuine)
  }

  return {
    'gives null without a credential, and neither answers, sets a header nor fetches': async (provider) => {
      const event = buildEvent({})
      expect(await countFetches(async () => expect(await provider.getSession(event)).toBeNull()), 'calls of fetch').toBe(0)
      const response = { handled: event.handled, status: event.node.res.statusCode, headers: event.node.res.getHeaderNames() }
      expect(response).toEqual({ handled: false, status: 200, headers: [] })
    },
    'gives null for a malformed credential': provider => expectRefused(provider, malformedFrom),
    'gives null for a tampered credential': provider => expectRefused(provider, tamperedFrom),
    ...expired && {
      'gives null for an expired credential': async (provider) => {
        expect(await ask(provider, await expired(provider))).toBeNull()
      },
    },
    ...signOut && {
      'gives null after a sign-out, for that person alone': async (provider) => {
        const [leaving, staying] = [await signIn(provider), await signIn(provider)]
        await askSignedIn(provider, leaving)
        await signOut(provider, leaving)
        expect(await ask(provider, leaving)).toBeNull()
        await askSignedIn(provider, staying)
      },
    },
  }
}

/** Not `vi.spyOn`: restoring it would also undo a mock of the caller's. */
async function countFetches(work: () => Promise<void>): Promise<number> {
  const { fetch } = globalThis
  let count = 0
  globalThis.fetch = new Proxy(fetch, {
    apply(target, self, args) {
      count++
      return Reflect.apply(target, self, args)
    },
  })
  try {
    await work()
    return count
  }
  finally {
    globalThis.fetch = fetch
  }
}
