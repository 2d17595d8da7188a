import { defineNuxtModule, getNuxtVersion } from 'nuxt/kit'
import type { ModuleDependencies } from 'nuxt/schema'
import { installAccessFile } from './access-file'
import { collectDeclarations } from './declarations'
import { isolate } from './isolate'
import { announceLocale, installLanguages } from './languages'
import { keepLibrariesApart } from './libraries'
import { findNuxtVersionFault } from './nuxt-version'
import { checkPageOptions } from './options'
import type { ModuleOptions } from './options'
import { followLocales, keepStartPage, leaveOutPages, placePages } from './pages'
import { leaveOutParts, LOCAL_PAGES } from './parts'
import { isHeadless, isIsolated, selectBuild } from './selection'
import { answerHeadRequests, installServerApi, prepareForHost } from './server'
import { installPolicyFiles, installResourceFiles } from './server-files'
import { leaveOutAuth } from './static'
import { enforceDeclaredAccess } from './strict'
import { installUi, leaveOutUi, requireUi } from './ui'

export type { ModuleOptions }

/** The one place that decides what a build includes. */
export default defineNuxtModule<ModuleOptions>({
  // No `compatibility`: Nuxt would only warn, and go on to build the layer without this module.
  meta: { name: 'nuxt-gatehouse', configKey: 'gatehouse' },
  defaults: { headless: false, strict: false, isolate: false },
  moduleDependencies: (nuxt): ModuleDependencies => isHeadless(nuxt) ? {} : requireUi(nuxt, isIsolated(nuxt)),
  async setup(options, nuxt) {
    const versionFault = findNuxtVersionFault(getNuxtVersion(nuxt))
    if (versionFault) throw new Error(versionFault)
    const selection = selectBuild(nuxt, options)
    const { isStatic, authEnabled, provider, leftOut } = selection
    checkPageOptions(options)
    if (selection.isHeadless) leaveOutUi(nuxt)
    else installUi(nuxt, options.isolate)
    if (options.isolate) isolate(nuxt, selection)
    if (selection.isHeadless || isStatic) leaveOutPages(nuxt, options.isolate)
    else placePages(nuxt, options, leftOut.providers.includes('local') ? LOCAL_PAGES : [])
    keepStartPage(nuxt)
    installServerApi(nuxt, selection)
    leaveOutParts(nuxt, leftOut)
    keepLibrariesApart(nuxt)
    installAccessFile(nuxt)
    installPolicyFiles(nuxt)
    installResourceFiles(nuxt)
    installLanguages(nuxt, options.locale ?? 'en')
    if (isStatic) return leaveOutAuth(nuxt)
    if (options.strict) enforceDeclaredAccess(nuxt)
    collectDeclarations(nuxt)
    answerHeadRequests(nuxt)
    followLocales(nuxt)
    announceLocale(nuxt, options.locale)
    prepareForHost(nuxt, selection)

    const config = nuxt.options.runtimeConfig as { auth?: object, public: { auth?: object, convexUrl?: string } }
    config.auth = { store: 'convex', ...config.auth, provider }
    const pageSettings = { isolate: options.isolate, pagesPrefix: options.pages?.prefix ?? '', home: options.home ?? '' }
    config.public.auth = { ...config.public.auth, ...pageSettings, enabled: authEnabled, provider: authEnabled ? provider : '' }
    config.public.convexUrl ??= ''
    const hasClerk = authEnabled && provider === 'clerk' && !leftOut.providers.includes('clerk')
    if (hasClerk) await (await import('./clerk')).installClerk(nuxt, selection, pageSettings.pagesPrefix)
  },
})
