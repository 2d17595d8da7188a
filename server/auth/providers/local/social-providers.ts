import type { BetterAuthOptions } from 'better-auth'
import { err } from '../../../../shared/errors'
import { reportError } from '../../../../shared/report'
import type { RawSettings } from '../../settings/raw'
import type { Site } from '../../settings/site'

type OptionsById = Required<NonNullable<BetterAuthOptions['socialProviders']>>

/** One of Better Auth's social providers, with Better Auth's options for it. */
export type SocialProviderItem = {
  [Id in keyof OptionsById]: {
    id: Id
    /** What buttons call it. By default, Better Auth's name for it. */
    label?: string
    options: Exclude<OptionsById[Id], (() => unknown) | undefined>
  }
}[keyof OptionsById]

/** The providers that settings alone turn on. */
export const BUILT_IN_SOCIAL_PROVIDERS = [
  { id: 'google', label: 'Google', idSetting: 'NUXT_AUTH_GOOGLE_CLIENT_ID', secretSetting: 'NUXT_AUTH_GOOGLE_CLIENT_SECRET' },
  { id: 'github', label: 'GitHub', idSetting: 'NUXT_AUTH_GITHUB_CLIENT_ID', secretSetting: 'NUXT_AUTH_GITHUB_CLIENT_SECRET' },
] as const

const registered = new Set<SocialProviderItem>()
let hasStarted = false

/** Call it from a Nitro plugin, before any `await`. It replaces an earlier provider with the same id. Returns a disposer. */
export function registerSocialProvider(item: SocialProviderItem): () => void {
  if (hasStarted) reportError(err('ERR_SETTINGS', `The social provider "${item.id}" was registered after the start, and is not offered.`))
  registered.add(item)
  return () => void registered.delete(item)
}

export function listBuiltInSocialProviders(settings: RawSettings): SocialProviderItem[] {
  return BUILT_IN_SOCIAL_PROVIDERS.flatMap(({ id, label, idSetting, secretSetting }) => {
    const [clientId, clientSecret] = [settings[idSetting], settings[secretSetting]]
    // Without the prompt, someone with two accounts there could never choose the other.
    return clientId && clientSecret ? [{ id, label, options: { clientId, clientSecret, prompt: 'select_account' } }] : []
  })
}

/** Read once, as Better Auth is made. */
export function takeSocialProviders(settings: RawSettings): SocialProviderItem[] {
  hasStarted = true
  const byId = new Map([...listBuiltInSocialProviders(settings), ...registered].map(item => [item.id, item]))
  return [...byId.values()].filter(({ options }) => options.enabled !== false)
}

/** From settings alone: a forged Host header must not choose where a code is sent. */
export function callbackUrlOf(site: Site, providerId: string): string {
  return `${site.url}/api/auth/local/callback/${providerId}`
}
