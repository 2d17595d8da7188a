import process from 'node:process'
import type { Nuxt } from 'nuxt/schema'
import { cleanSetting, readSwitch } from '../../shared/setting-text'

export const DEFAULT_PROVIDER = 'clerk'

/** What an app can leave out of its build, by the option that lists those to keep. */
const BUILT_IN_PARTS = {
  providers: ['clerk', 'local', 'jwt', 'oidc', 'workos'],
  stores: ['convex', 'sqlite', 'postgres'],
  notifiers: ['smtp', 'novu'],
} as const

type PartKind = keyof typeof BUILT_IN_PARTS
export type PartName<Kind extends PartKind = PartKind> = (typeof BUILT_IN_PARTS)[Kind][number]
export type Parts = Record<PartKind, string[]>

export interface PartOptions {
  /** The built-in providers to keep. Default: all. */
  providers?: PartName<'providers'>[]
  /** The built-in stores to keep. Default: all. */
  stores?: PartName<'stores'>[]
  /** The built-in ways to send mail to keep. Default: all. Printing it to the log always stays. */
  notifiers?: PartName<'notifiers'>[]
}

export interface Selection {
  /** `nuxt generate`: there will be no server, and no auth code is shipped. */
  isStatic: boolean
  /** No Nuxt UI, and none of our pages. */
  isHeadless: boolean
  authEnabled: boolean
  provider: string
  /** Only to check it against the host: the server reads the setting again. */
  store?: string
  leftOut: Parts
}

/** The only settings that a build reads. None is a secret. */
export function selectBuild(nuxt: Nuxt, options: PartOptions): Selection {
  const isStatic = Boolean(nuxt.options.nitro.static)
  const configured = (nuxt.options.runtimeConfig as { auth?: { provider?: string, store?: string } }).auth
  return {
    isStatic,
    isHeadless: isHeadless(nuxt),
    authEnabled: !isStatic && readAuthSwitch(),
    provider: (cleanSetting(process.env.NUXT_AUTH_PROVIDER) ?? configured?.provider ?? DEFAULT_PROVIDER).toLowerCase(),
    store: (cleanSetting(process.env.NUXT_AUTH_STORE) ?? configured?.store)?.toLowerCase(),
    leftOut: findLeftOutParts(options),
  }
}

/** The built-in parts that the options do not list. Throws on a name that is none. */
export function findLeftOutParts(options: PartOptions): Parts {
  function leftOutOf(kind: PartKind): string[] {
    const known: readonly string[] = BUILT_IN_PARTS[kind]
    const kept: unknown = options[kind] ?? known
    const choices = `Choose among: ${known.join(', ')}. One that the app registers itself needs no entry.`
    if (!Array.isArray(kept)) throw new Error(`gatehouse.${kind} must be a list. ${choices}`)
    const strays = kept.filter(name => !known.includes(name))
    if (strays.length > 0) throw new Error(`gatehouse.${kind} names ${JSON.stringify(strays[0])}, which is not built in. ${choices}`)
    return known.filter(name => !kept.includes(name))
  }
  return { providers: leftOutOf('providers'), stores: leftOutOf('stores'), notifiers: leftOutOf('notifiers') }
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
