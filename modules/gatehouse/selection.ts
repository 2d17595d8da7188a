import process from 'node:process'
import type { Nuxt } from 'nuxt/schema'
import { cleanSetting, readSwitch } from '../../shared/setting-text'

export const DEFAULT_PROVIDER = 'clerk'

export interface Selection {
  /** `nuxt generate`: there will be no server, and no auth code is shipped. */
  isStatic: boolean
  /** No Nuxt UI, and none of our pages. */
  isHeadless: boolean
  authEnabled: boolean
  provider: string
  /** Only to check it against the host: the server reads the setting again. */
  store?: string
}

/** The only settings that a build reads. None is a secret. */
export function selectBuild(nuxt: Nuxt): Selection {
  const isStatic = Boolean(nuxt.options.nitro.static)
  const configured = (nuxt.options.runtimeConfig as { auth?: { provider?: string, store?: string } }).auth
  return {
    isStatic,
    isHeadless: isHeadless(nuxt),
    authEnabled: !isStatic && readAuthSwitch(),
    provider: (cleanSetting(process.env.NUXT_AUTH_PROVIDER) ?? configured?.provider ?? DEFAULT_PROVIDER).toLowerCase(),
    store: (cleanSetting(process.env.NUXT_AUTH_STORE) ?? configured?.store)?.toLowerCase(),
  }
}

/** Read from the config, since it decides the module's dependencies before its options are resolved. */
export function isHeadless(nuxt: Nuxt): boolean {
  return Boolean((nuxt.options as { gatehouse?: { headless?: boolean } }).gatehouse?.headless)
}

export function isIsolated(nuxt: Nuxt): boolean {
  return Boolean((nuxt.options as { gatehouse?: { isolate?: boolean } }).gatehouse?.isolate)
}

function readAuthSwitch(): boolean {
  const value = cleanSetting(process.env.SSR_AUTH_ENABLED) ?? 'false'
  const isOn = readSwitch(value)
  if (isOn === undefined) console.warn('[gatehouse] SSR_AUTH_ENABLED is neither true nor false, so auth is off in this build.')
  return isOn ?? false
}
