import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { addRouteMiddleware, addTemplate, getLayerDirectories, hasNuxtModule } from 'nuxt/kit'
import type { Nuxt, NuxtPage } from 'nuxt/schema'
import type { ModuleOptions } from './options'
import { flatten, isOurs, nameOf, readOurPages, withFullPaths, without } from './page-tree'
import { isInside, ownPath } from './paths'
import { replaceItems } from './replace-items'

/** Each of our parent pages asks for a sign-in, and the app's pages under it count on that. */
const SIGNED_IN = { auth: true }
const SHELL_PAGES = /^(?:w|admin|account)\b/
const always = (): boolean => true

/** Applies `gatehouse.pages` and `gatehouse.isolate` to the routes. */
export function placePages(nuxt: Nuxt, options: ModuleOptions, needlessPages: string[] = []): void {
  const { isolate, pages: { prefix = '', layout, exclude = [] } = {} } = options
  const isExcluded = (page: NuxtPage): boolean => [...exclude, ...needlessPages].some(name => `${nameOf(page)}/`.startsWith(`${name}/`))
  const layouts = typeof layout === 'string' ? { shell: layout, card: layout } : layout ?? {}

  nuxt.hook('pages:extend', (pages) => {
    const parentMeta = isolate ? undefined : SIGNED_IN
    const placed = isolate || prefix ? besideApps(without(pages, always, parentMeta), prefix) : pages
    replaceItems(pages, without(placed, isExcluded, parentMeta))

    for (const page of flatten(pages).filter(isOurs)) page.meta = { ...page.meta, isGatehousePage: true }
    for (const page of pages.filter(isOurs)) {
      const chosen = SHELL_PAGES.test(nameOf(page)) ? layouts.shell : layouts.card
      page.meta = { ...page.meta, layout: chosen ?? false }
    }
  })

  if (exclude.includes('error')) leaveOutErrorPage(nuxt)
  else if (isolate) shareErrorPage(nuxt)
}

/** Our pages in a tree of their own, so that neither side's parent wraps the other's. Where both have a path, the app's page stays. */
function besideApps(apps: NuxtPage[], prefix: string): NuxtPage[] {
  const ours = readOurPages().map(page => ({ ...page, path: `${prefix}/${page.path}` }))
  // Our forms have optional steps, so an app's `/sign-in` stands for ours too.
  const withoutSteps = (path: string): string => path.replace('/:(.*)*', '')
  const taken = new Set(withFullPaths(apps).filter(([page]) => page.file).map(([, path]) => withoutSteps(path)))
  const replaced = withFullPaths(ours).filter(([page, path]) => !page.children && taken.has(withoutSteps(path))).map(([page]) => page)
  return [...apps, ...without(ours, page => replaced.includes(page))]
}

/** Removes our pages, and the error page with them. The app's own stay, also those nested in ours. */
export function leaveOutPages(nuxt: Nuxt, isIsolated: boolean): void {
  nuxt.hook('pages:extend', pages => replaceItems(pages, without(pages, always, isIsolated ? undefined : SIGNED_IN)))
  leaveOutErrorPage(nuxt)
}

function leaveOutErrorPage(nuxt: Nuxt): void {
  nuxt.hook('app:resolve', app => void (app.errorComponent = appsErrorPage(nuxt, app.errorComponent)))
}

function shareErrorPage(nuxt: Nuxt): void {
  let appsPage: string
  const getContents = (): string => `export { default } from ${JSON.stringify(appsPage)}`
  nuxt.options.alias['#gatehouse/apps-error-page'] = addTemplate({ filename: 'gatehouse/apps-error-page.mjs', getContents }).dst
  nuxt.hook('app:resolve', (app) => {
    if (isInside(app.errorComponent, 'modules')) return
    appsPage = appsErrorPage(nuxt, app.errorComponent)
    app.errorComponent = ownPath('modules/gatehouse/runtime/isolated/error-page.ts')
  })
}

function appsErrorPage(nuxt: Nuxt, found: string | null | undefined): string {
  return found && !isInside(found, 'app') ? found : `${nuxt.options.appDir}/components/nuxt-error-page.vue`
}

/** Our pages turn the router on, after which an app that is only an `app.vue` would answer 404 at `/`. */
export function keepStartPage(nuxt: Nuxt): void {
  nuxt.hook('pages:extend', (pages) => {
    const hasAppVue = getLayerDirectories(nuxt).some(({ app }) => existsSync(join(app, 'app.vue')))
    if (hasAppVue && without(pages, always).length === 0) {
      pages.push({ path: '/', file: ownPath('modules/gatehouse/runtime/empty-page.ts') })
    }
  })
}

export function followLocales(nuxt: Nuxt): void {
  if (!hasNuxtModule('@nuxtjs/i18n', nuxt)) return
  const path = ownPath('modules/gatehouse/runtime/follow-locale.ts')
  addRouteMiddleware({ name: 'gatehouse-locale', path, global: true }, { prepend: true })
}
