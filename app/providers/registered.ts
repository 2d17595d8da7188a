// What every page loads of the providers. Our own clients are in `auth-client.ts`, which loads only where one is used.
import type { Component } from 'vue'
import { useNuxtApp, useRuntimeConfig } from '#imports'

/** The browser's half of an `AuthProvider`. */
export interface AuthClient {
  id: string
  /** Shown on `/sign-in` and `/sign-up`, with the prop `returnTo`: a safe path to open afterwards. */
  SignIn?: Component
  SignUp?: Component
  /** Shown on `/confirm-sign-in`, with the props `need` and `returnTo`. It emits `done` after a new sign-in. */
  ConfirmSignIn?: Component
  /** Replaces the user menu of the app shell. */
  UserMenu?: Component
  /** Shown above each page of the app shell. */
  Notice?: Component
  /** Where the user menu's "Account" leads. Default: `/account`. */
  accountPath?: string
  signOut?: () => Promise<void>
  /** Awaited before each of the app's own API requests, for a provider whose cookie needs renewing. */
  beforeRequest?: () => Promise<void>
}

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
