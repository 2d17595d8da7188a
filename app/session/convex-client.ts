import { ConvexClient } from 'convex/browser'
import { watch } from 'vue'
import type { Ref } from 'vue'
import type { ClientTokenBroker } from '../composables/useAuthTokenBroker'
import type { AccessState } from './rendered'

const RETRY_AFTER_MS = 15_000

/** A client whose token is always for this tab's user and workspace. Convex renews it before it ends. */
export function connectConvex(url: string, state: Ref<AccessState>, broker: ClientTokenBroker): ConvexClient {
  const client = new ConvexClient(url, { skipConvexDeploymentUrlCheck: true, logger: import.meta.dev })
  let retry: ReturnType<typeof setTimeout> | undefined

  async function fetchToken(): Promise<string | null> {
    return state.value.authenticated ? broker.requestToken({ providerId: 'convex' }).then(({ token }) => token, () => null) : null
  }

  function authenticate(): void {
    clearTimeout(retry)
    // `setAuth` pauses the socket, and a sign-out during that pause is never sent: the old identity would live on.
    if (client.client.hasAuth()) client.client.clearAuth()
    client.setAuth(fetchToken, (isAuthenticated) => {
      // After one failed fetch Convex stays signed out, even when the outage has passed.
      clearTimeout(retry)
      if (!isAuthenticated && state.value.authenticated) retry = setTimeout(authenticate, RETRY_AFTER_MS)
    })
  }

  // The token holds the decisions too. Synchronous, so that no call made after a switch goes out under the old one.
  watch(() => JSON.stringify(state.value.decisions), authenticate, { immediate: true, flush: 'sync' })
  return client
}
