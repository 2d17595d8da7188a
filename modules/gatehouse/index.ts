import { defineNuxtModule } from 'nuxt/kit'
import type { ModuleDependencies } from 'nuxt/schema'
import { installAccessFile } from './access-file'
import { answerHeadRequests } from './head-routes'
import { prepareForHost } from './host'
import { keepStartPage } from './pages'
import { installPolicyFiles } from './policies'
import { isHeadless, selectBuild } from './selection'
import { installServerApi } from './server'
import { leaveOutAuth } from './static'
import { enforceDeclaredAccess } from './strict'
import { installUi, leaveOutUi, UI_MODULES } from './ui'

export interface ModuleOptions {
  /** Leaves out Nuxt UI and our CSS, pages and components. The composables, `<Can>`, the page guard and the server stay. */
  headless: boolean
  /** Fails the build for a server route that declares no access. */
  strict: boolean
  /** Our styles, scripts, headers and shells apply to our own pages only. */
  isolate: boolean
  /** Where people land after signing in or joining. With it set, a switch of workspace stays on the current page. */
  home?: string
  pages?: { prefix?: string }
}

/** The one place that decides what a build includes. */
export default defineNuxtModule<ModuleOptions>({
  meta: { name: 'nuxt-gatehouse', configKey: 'gatehouse', compatibility: { nuxt: '>=4.7.0' } },
  defaults: { headless: false, strict: false, isolate: false },
  moduleDependencies: (nuxt): ModuleDependencies => isHeadless(nuxt) ? {} : UI_MODULES,
  async setup(options, nuxt) {
    const selection = selectBuild(nuxt)
    const { isStatic, authEnabled, provider } = selection
    if (selection.isHeadless) leaveOutUi(nuxt)
    else installUi(nuxt)
    keepStartPage(nuxt)
    installServerApi(nuxt, selection)
    installAccessFile(nuxt)
    installPolicyFiles(nuxt)
    if (isStatic) return leaveOutAuth(nuxt)
    if (options.strict) enforceDeclaredAccess(nuxt)
    answerHeadRequests(nuxt)
    prepareForHost(nuxt, selection)

    const config = nuxt.options.runtimeConfig as { auth?: object, public: { auth?: object, convexUrl?: string } }
    config.auth = { store: 'convex', ...config.auth, provider }
    const pageSettings = { isolate: options.isolate, pagesPrefix: options.pages?.prefix ?? '', home: options.home ?? '' }
    config.public.auth = { ...config.public.auth, ...pageSettings, enabled: authEnabled, provider: authEnabled ? provider : '' }
    config.public.convexUrl ??= ''
    if (authEnabled && provider === 'clerk') await (await import('./clerk')).installClerk(nuxt, selection, pageSettings.pagesPrefix)
  },
})
