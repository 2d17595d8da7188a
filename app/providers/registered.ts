// What every page loads of the providers. Our own clients are in `registry.ts`, which loads only where one is used.
import type { AuthClient } from './auth-client'
import { useNuxtApp, useRuntimeConfig } from '#imports'

// By app, since a server renders many at once.
const clientsByApp = new WeakMap<object, Map<string, AuthClient>>()

/** Call it from a Nuxt plugin. The latest client for an id wins. */
export function registerAuthClient(client: AuthClient): void {
  const app = useNuxtApp()
  clientsByApp.set(app, (clientsByApp.get(app) ?? new Map<string, AuthClient>()).set(client.id.toLowerCase(), client))
}

/** The provider that the server runs with; empty with auth off. */
export function useAuthProviderId(): string {
  return (useRuntimeConfig().public.auth as { provider: string }).provider
}

export function useRegisteredClient(): AuthClient | undefined {
  return clientsByApp.get(useNuxtApp())?.get(useAuthProviderId())
}
