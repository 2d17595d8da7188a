import { defineEventHandler } from 'h3'
import { admitAllowedOrigin } from '../auth/http/cors'
import { useRequestState } from '../auth/session/identify'
import type { RequestState } from '../auth/session/identify'
import { isAuthEnabled, useSettings } from '../auth/settings/runtime'

/**
 * Asks the provider who is calling. It guards nothing: handlers do. The store is read when one first asks
 * for the session, because only the router knows which workspace a request names.
 */
export default defineEventHandler((event) => {
  if (!isAuthEnabled() || needsNoIdentity(event.path)) return
  admitAllowedOrigin(event)
  if (event.handled) return
  const state = useRequestState(event)
  return state instanceof Promise ? state.then(waitForProvider) : waitForProvider(state)
})

/** A provider may answer the request itself, with a redirect. Its outage is for whoever asks for the session. */
function waitForProvider({ identity }: RequestState): Promise<void> | undefined {
  return identity instanceof Promise ? identity.then(() => {}, () => {}) : undefined
}

function needsNoIdentity(path: string): boolean {
  return path.startsWith(useSettings().NUXT_APP_BUILD_ASSETS_DIR ?? '/_nuxt/') || path.startsWith('/__nuxt_error')
}
