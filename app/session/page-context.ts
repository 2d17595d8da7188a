import { computed } from 'vue'
import type { ComputedRef } from 'vue'
import type { RouteLocationNormalized } from 'vue-router'
import { safeRedirectPath } from '../../shared/redirect'
import { localeOf } from './locale'
import { useGatehousePaths } from './page-paths'
import type { GatehousePaths } from './page-paths'
import { useAppConfig, useError, useHead, useNuxtApp, useRoute } from '#imports'

export function useSiteName(): string {
  return (useAppConfig().gatehouse as { name: string }).name
}

export function usePageTitle(title: () => string): void {
  const siteName = useSiteName()
  useHead({ title: () => `${title()} · ${siteName}` })
  // With `@nuxtjs/i18n` the language of the document is the app's to state.
  const app = useNuxtApp()
  if (!('$i18n' in app) && localeOf(app)) useHead({ htmlAttrs: { lang: localeOf(app) } })
}

/** Where to go after signing in: the page that was asked for, if it is on this site. */
export function returnPathOf(route: Pick<RouteLocationNormalized, 'query'>, paths: GatehousePaths): string {
  const path = safeRedirectPath(route.query.redirect, paths.home())
  return isEntrance(path, paths) ? paths.home() : path
}

/** Whether `path` is the sign-in or sign-up page, or a step of one. */
export function isEntrance(path: string, paths: GatehousePaths): boolean {
  const folder = `${path.split(/[?#]/)[0]}/`.toLowerCase()
  return ['/sign-in', '/sign-up'].some(page => folder.startsWith(`${paths.page(page).replace(/\/$/, '')}/`.toLowerCase()))
}

export function useReturnPath(): ComputedRef<string> {
  const route = useRoute()
  const paths = useGatehousePaths()
  return computed(() => returnPathOf(route, paths))
}

/** Whether `gatehouse.pages.layout` has put this page in one of the app's layouts, which then has the logo and the menus. */
export function useIsInAppLayout(): boolean {
  const { meta } = useRoute()
  return Boolean(meta.layout && meta.isGatehousePage && !useError().value)
}
