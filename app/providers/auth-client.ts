import type { Component } from 'vue'
import { localClient } from './local/client'
import { createRedirectClient } from './redirect/client'
import { useAuthProviderId, useRegisteredClient } from './registered'
import { hasLocal, hasOidc, hasWorkos } from '#gatehouse/kept-providers'
import screens from '#gatehouse/screens'

export { useAuthProviderId }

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

type ScreenPart = 'SignIn' | 'SignUp' | 'ConfirmSignIn' | 'UserMenu' | 'Notice' | 'accountPath'

/** The parts of each provider's client that need Nuxt UI, by provider. A headless build has none. */
export type AuthScreens = Partial<Record<string, Pick<AuthClient, ScreenPart>>>

/** The app's own client for the selected provider, or else ours. */
export function useAuthClient(): AuthClient | undefined {
  return useRegisteredClient() ?? createBuiltInClient(useAuthProviderId())
}

function createBuiltInClient(id: string): AuthClient | undefined {
  if (hasLocal && id === 'local') return { ...localClient, ...screens[id] }
  if ((hasOidc && id === 'oidc') || (hasWorkos && id === 'workos')) return { ...createRedirectClient(id), ...screens[id] }
  return undefined
}
