import type { H3Event } from 'h3'
import { authError } from '../../../shared/errors'
import { reportError } from '../../../shared/report'
import { BUILT_IN_ORDER, createRegistry, instantiateOnce } from '../settings/registry'
import { isAuthEnabled, selectedProviderId, useSettings } from '../settings/runtime'
import { jwtSettings } from './jwt/settings'
import { localSettings } from './local/settings'
import { oidcSettings } from './oidc/settings'
import { toProviderOutage } from './outage'
import type { AuthProvider, AuthProviderFactory, AuthProviderRegistryItem } from './provider'
import { workosSettings } from './workos/settings'
import { leftOut } from '#gatehouse/build'

const builtInProviders: AuthProviderRegistryItem[] = [
  {
    id: 'local',
    order: BUILT_IN_ORDER,
    settings: localSettings,
    create: async ({ settings }) => (await import('./local/provider')).createLocalProvider(settings),
  },
  {
    id: 'jwt',
    order: BUILT_IN_ORDER,
    settings: jwtSettings,
    create: async ({ settings }) => (await import('./jwt/provider')).createJwtProvider(settings),
  },
  {
    id: 'oidc',
    order: BUILT_IN_ORDER,
    settings: oidcSettings,
    create: async ({ settings }) => (await import('./oidc/provider')).createOidcProvider(settings),
  },
  {
    id: 'workos',
    order: BUILT_IN_ORDER,
    settings: workosSettings,
    create: async ({ settings }) => (await import('./workos/provider')).createWorkosProvider(settings),
  },
]

export const providerRegistry = createRegistry<AuthProviderFactory>(builtInProviders.filter(({ id }) => !leftOut.providers.includes(id)))

/** Call it from a Nitro plugin; `NUXT_AUTH_PROVIDER` selects the provider. Returns a disposer. */
export function registerAuthProvider(item: AuthProviderRegistryItem): () => void {
  return providerRegistry.register(item)
}

let ready: { item: AuthProviderRegistryItem, provider: AuthProvider } | undefined

/** The provider, with no waiting, once it is made. */
export function findReadyProvider(): AuthProvider | undefined {
  return ready?.item === providerRegistry.find(selectedProviderId()) ? ready?.provider : undefined
}

export async function createProvider(item: AuthProviderRegistryItem): Promise<AuthProvider> {
  ready = { item, provider: await instantiateOnce(item, () => item.create({ settings: useSettings() })) }
  return ready.provider
}

/**
 * Null with auth off or no provider configured. Also null, and reported, for an unknown id or an app's factory that throws.
 * Rejects while a built-in provider cannot be created.
 */
export async function useAuthProvider(): Promise<AuthProvider | null> {
  const id = selectedProviderId()
  if (!isAuthEnabled() || !id) return null

  const item = providerRegistry.find(id)
  if (!item) {
    const known = providerRegistry.ids().join(', ')
    reportError(authError('registry', `NUXT_AUTH_PROVIDER names no registered provider. Choose one of: ${known}.`))
    return null
  }
  try {
    return await createProvider(item)
  }
  catch (cause) {
    // Ours have had their settings checked at start, so this is an outage, such as a locked file.
    if (item.order === BUILT_IN_ORDER) throw toProviderOutage(cause)
    reportError(authError('registry', `The provider "${id}" could not be created.`, cause))
    return null
  }
}

/** Throws unless the provider takes this session for proof enough to give up an account or its factors. */
export async function confirmOwner(event: H3Event): Promise<void> {
  const provider = await useAuthProvider()
  await provider?.confirmOwner?.(event)
}
