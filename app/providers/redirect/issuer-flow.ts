import { joinURL, withQuery } from 'ufo'
import { computed } from 'vue'
import type { ComputedRef } from 'vue'
import { useAuthProviderId } from '../auth-client'
import { useRoute, useRuntimeConfig } from '#imports'

// The URL only picks a sentence, so a link cannot put words on a page.
const FAILURES = ['expired', 'denied', 'refused', 'failed'] as const

interface IssuerFlow {
  startUrl: ComputedRef<string>
  /** Why the last attempt came back here. */
  failure: ComputedRef<typeof FAILURES[number] | undefined>
}

export function useIssuerFlow(query: () => Record<string, string | undefined>): IssuerFlow {
  const route = useRoute()
  const startPath = joinURL(useRuntimeConfig().app.baseURL, 'api/auth', useAuthProviderId(), 'sign-in')
  return {
    startUrl: computed(() => withQuery(startPath, query())),
    failure: computed(() => FAILURES.find(name => name === route.query.error)),
  }
}
