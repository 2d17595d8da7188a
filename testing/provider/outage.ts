import { expect, vi } from 'vitest'
import { ask, askSignedIn } from './request'
import type { ProviderChecks, ProviderUnderTest } from './subject'

/** A provider may pause after a failure before it tries again. */
const RECOVERY_MS = 4000

export function outageChecks({ outage }: ProviderUnderTest): ProviderChecks {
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
