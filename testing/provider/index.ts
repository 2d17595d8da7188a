import { expect, it, vi } from 'vitest'
import { ask, askSignedIn } from './request'
import { signedInChecks } from './signed-in'
import { signedOutChecks } from './signed-out'
import type { ProviderChecks, ProviderUnderTest } from './subject'

/** A provider may pause after a failure before it tries again. */
const RECOVERY_MS = 4000

export function listProviderChecks(subject: ProviderUnderTest): ProviderChecks {
  return { ...signedOutChecks(subject), ...signedInChecks(subject), ...outageChecks(subject) }
}

/** The behaviour that Gatehouse needs of any `AuthProvider`, as vitest tests. It needs no Nuxt build. */
export function testAuthProvider(subject: ProviderUnderTest): void {
  for (const [behaviour, check] of Object.entries(listProviderChecks(subject))) it(behaviour, async () => check(await subject.create()))
}

function outageChecks({ outage }: ProviderUnderTest): ProviderChecks {
  if (!outage) return {}
  return {
    'throws in an outage instead of signing people out, and recovers': async (provider) => {
      const { headers, end } = await outage(provider)
      try {
        // Twice: a failure must not be remembered as "signed out" either.
        for (const attempt of ['first', 'second']) {
          await expect(ask(provider, headers), `the ${attempt} request in the outage`).rejects.toThrow()
        }
        expect(await ask(provider, {}), 'a request without a credential').toBeNull()
      }
      finally {
        await end()
      }
      await vi.waitFor(() => askSignedIn(provider, headers), RECOVERY_MS)
    },
  }
}
