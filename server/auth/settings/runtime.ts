import process from 'node:process'
import { authEnabled, useRuntimeConfig } from '#gatehouse/build'
import { coreSettings } from './core'
import { parseSettings } from './parse'
import { readRawSettings } from './raw'
import type { RawSettings } from './raw'
import { describeSite } from './site'
import type { Site } from './site'

let settings: RawSettings | undefined
let site: Site | undefined
let allowedOrigins: readonly string[] | undefined

/** Fixed when the app is built: no setting turns auth on or off afterwards. */
export function isAuthEnabled(): boolean {
  return authEnabled
}

export function useSettings(): RawSettings {
  return settings ??= readRawSettings(process.env, useRuntimeConfig())
}

export function isIsolated(): boolean {
  return useSettings().NUXT_PUBLIC_AUTH_ISOLATE === 'true'
}

export function useSite(): Site {
  if (site) return site
  const { NUXT_APP_BASE_URL, NUXT_PUBLIC_AUTH_PAGES_PREFIX: prefix, NUXT_PUBLIC_AUTH_HOME: home } = useSettings()
  return site = describeSite(parseSettings(coreSettings, useSettings()).NUXT_PUBLIC_SITE_URL, NUXT_APP_BASE_URL, { prefix, home })
}

/** The further front ends that are trusted as the site's own pages are. */
export function useAllowedOrigins(): readonly string[] {
  // A build has no settings to parse.
  if (import.meta.prerender) return []
  return allowedOrigins ??= parseSettings(coreSettings, useSettings()).NUXT_AUTH_ALLOWED_ORIGINS ?? []
}

export function selectedProviderId(): string {
  return useSettings().NUXT_AUTH_PROVIDER?.toLowerCase() ?? ''
}

export function selectedStoreId(): string {
  return useSettings().NUXT_AUTH_STORE?.toLowerCase() ?? ''
}

/** Hands a cleaned value to Nuxt, which builds each request's runtime config from the environment. */
export function publishSetting(name: string, value: string): void {
  process.env[name] = value
}
