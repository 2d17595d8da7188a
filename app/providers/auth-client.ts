import { localClient } from './local/client'
import { createRedirectClient } from './redirect/client'
import { useAuthProviderId, useRegisteredClient } from './registered'
import type { AuthClient } from './registered'
import { hasLocal, hasOidc, hasWorkos } from '#gatehouse/kept-providers'
import screens from '#gatehouse/screens'

export { useAuthProviderId }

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
