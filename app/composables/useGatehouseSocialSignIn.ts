import { computed } from 'vue'
import type { ComputedRef } from 'vue'
import { PASSWORD_PROVIDER_ID, SOCIAL_FAILURES } from '../../shared/social-sign-in'
import type { SocialConnection, SocialFailure, SocialProvider } from '../../shared/social-sign-in'
import { isLocalProvider, postToLocal } from '../providers/local/client'
import { OWN_DATA_PREFIX } from '../session/rendered'
import { describeFailure } from '../session/request-error'
import { useSession } from './useSession'
import { useAsyncData, useRequestFetch, useRouter } from '#imports'

/** Each is a path of this app. */
export interface SocialTrip {
  /** Where a success leads. By default home after a sign-in, and this page after connecting. */
  returnTo?: string
  /** Where a failure is shown, and where an authenticator app's code is asked for. By default this page. */
  comeBackTo?: string
}

export interface UseGatehouseSocialSignIn {
  /** Those that the site offers. */
  providers: ComputedRef<SocialProvider[]>
  /** Why the visit that led back to this page failed. The catalogue words it as `social.<reason>`. */
  failure: ComputedRef<{ reason: SocialFailure, provider: SocialProvider } | undefined>
  /** Leaves for the provider, and signs a newcomer up. `code` is the token of an invitation or of the setup link. */
  signIn: (providerId: string, trip?: SocialTrip & { code?: string }) => Promise<void>
  /** Leaves for the provider, to add an identity there to the account that is signed in. */
  connect: (providerId: string, trip?: SocialTrip) => Promise<void>
}

export interface UseGatehouseSocialConnections {
  connections: ComputedRef<SocialConnection[]>
  /** Undefined while nobody is signed in, and after `error`. */
  hasPassword: ComputedRef<boolean | undefined>
  error: ComputedRef<string | undefined>
  refresh: () => Promise<void>
  disconnect: (connection: Pick<SocialConnection, 'id'>) => Promise<void>
  /** For an account that has none. */
  setPassword: (form: { newPassword: string }) => Promise<void>
}

/** The social providers of `local`. It resolves once they are known, so that no button moves under a pointer. */
export async function useGatehouseSocialSignIn(): Promise<UseGatehouseSocialSignIn> {
  const router = useRouter()
  const requestFetch = useRequestFetch()
  const isLocal = isLocalProvider()

  /** Signing in with a password must work without them. */
  async function load(): Promise<{ providers: SocialProvider[] }> {
    const none = { providers: [] }
    return isLocal ? requestFetch<{ providers: SocialProvider[] }>('/api/auth/local/social-providers').catch(() => none) : none
  }

  function thisPage(): string {
    const { path, query, hash } = router.currentRoute.value
    return router.resolve({ path, query: { ...query, error: undefined, provider: undefined, step: undefined }, hash }).fullPath
  }

  async function leave(path: string, provider: string, { returnTo, comeBackTo, code }: SocialTrip & { code?: string }): Promise<void> {
    const body = { provider, callbackURL: returnTo, errorCallbackURL: comeBackTo ?? thisPage(), code }
    location.assign((await postToLocal<{ url: string }>(path, body)).url)
  }

  const { data } = await useAsyncData(`${OWN_DATA_PREFIX}social-providers`, load)
  const providers = computed(() => data.value?.providers ?? [])
  return {
    providers,
    failure: computed(() => {
      const { query } = router.currentRoute.value
      const reason = SOCIAL_FAILURES.find(name => name === query.error)
      const provider = providers.value.find(({ id }) => id === query.provider)
      return reason && provider && { reason, provider }
    }),
    signIn: (providerId, trip = {}) => leave('sign-in/social', providerId, trip),
    connect: (providerId, trip = {}) => leave('link-social', providerId, { ...trip, returnTo: trip.returnTo ?? thisPage() }),
  }
}

/** The connections of whoever is signed in under `local`. Each change needs a recent sign-in. */
export async function useGatehouseSocialConnections(): Promise<UseGatehouseSocialConnections> {
  const requestFetch = useRequestFetch()
  const { user } = useSession()
  const isLocal = isLocalProvider()

  async function load(): Promise<{ accounts?: SocialConnection[], error?: string }> {
    if (!isLocal || !user.value) return {}
    try {
      return { accounts: await requestFetch<SocialConnection[]>('/api/auth/local/list-accounts') }
    }
    catch (failure) {
      return { error: describeFailure(failure).message }
    }
  }

  const { data, refresh } = await useAsyncData(() => `${OWN_DATA_PREFIX}social-connections:${user.value?.id}`, load)

  async function change(path: string, body: object): Promise<void> {
    await postToLocal(path, body)
    await refresh()
  }

  return {
    connections: computed(() => data.value?.accounts?.filter(({ providerId }) => providerId !== PASSWORD_PROVIDER_ID) ?? []),
    hasPassword: computed(() => data.value?.accounts?.some(({ providerId }) => providerId === PASSWORD_PROVIDER_ID)),
    error: computed(() => data.value?.error),
    refresh: () => refresh(),
    disconnect: ({ id }) => change('unlink-account', { accountId: id }),
    setPassword: form => change('set-password', form),
  }
}
