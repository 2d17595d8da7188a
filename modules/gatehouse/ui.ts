import type { ModuleDependencies, Nuxt } from 'nuxt/schema'
import { isInside, ownPath } from './paths'
import { replaceItems } from './replace-items'

const ICONS = { fallbackToApi: false, clientBundle: { scan: true } }

/** Whether the app has a module in its own list, and not only through us. */
export function appLists(nuxt: Nuxt, name: string): boolean {
  return nuxt.options.modules.some(entry => [entry].flat()[0] === name)
}

/** The modules that our pages need. Nuxt UI picks its own dependencies from `ui` in the config, so that is set here. */
export function requireUi(nuxt: Nuxt, isIsolated: boolean): ModuleDependencies {
  if (isIsolated && appLists(nuxt, '@nuxt/ui')) return {}

  const config = nuxt.options as { ui?: object }
  // Nothing is fetched from a font service, at build time or in the browser.
  config.ui = { fonts: false, ...isIsolated && { colorMode: false }, ...config.ui }
  if (!isIsolated) return { '@nuxt/ui': {}, '@nuxt/icon': { defaults: ICONS } }
  return {
    // It nearly halves our stylesheet. In development it would read every file again on each change.
    '@nuxt/ui': { defaults: { experimental: { componentDetection: !nuxt.options.dev } } },
    // Its list of all collections, and in its other mode its library, would load on every page.
    '@nuxt/icon': appLists(nuxt, '@nuxt/icon') ? {} : { defaults: { ...ICONS, mode: 'svg', collections: ['lucide'] } },
  }
}

export function installUi(nuxt: Nuxt, isIsolated: boolean): void {
  if (!isIsolated) nuxt.options.css.unshift(ownPath('app/assets/gatehouse.css'))
  nuxt.options.alias['#gatehouse/screens'] = ownPath('app/providers/screens')
}

/** Leaves out all that needs Nuxt UI. */
export function leaveOutUi(nuxt: Nuxt): void {
  nuxt.options.alias['#gatehouse/screens'] = ownPath('app/providers/no-screens')
  nuxt.hook('components:extend', (components) => {
    replaceItems(components, components.filter(({ filePath }) => !isInside(filePath, 'app/components/gatehouse')))
  })
}
