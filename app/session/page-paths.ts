import type { RouteLocationNormalized } from 'vue-router'
import { useNuxtApp, useRouter, useRuntimeConfig } from '#imports'

/** The `gatehouse` options that pages need, as the module publishes them. */
export interface PageSettings {
  isolate: boolean
  /** Empty, or like `/auth`. */
  pagesPrefix: string
  /** Empty unless the app has set one. */
  home: string
}

export interface GatehousePaths {
  /** Where one of our pages is in this app: `/sign-in` may be at `/de/auth/sign-in`. */
  page: (path: string) => string
  /** Whether that page exists. An app may have left it out. */
  has: (path: string) => boolean
  /** Where people land after signing in. */
  home: () => string
  /** One of the app's own paths, in the current locale. */
  localized: (path: string) => string
}

type Place = Pick<RouteLocationNormalized, 'name' | 'params'>

export function usePageSettings(): PageSettings {
  return useRuntimeConfig().public.auth as unknown as PageSettings
}

/** Route middleware passes the route about to open, whose locale is not yet the current one. */
export function useGatehousePaths(opening?: Place): GatehousePaths {
  const localize = useLocalize(opening)
  const router = useRouter()
  const { pagesPrefix, home } = usePageSettings()

  function localized(path: string): string {
    return localize(path) || path
  }

  function page(path: string): string {
    return localized(pagesPrefix + path)
  }

  function has(path: string): boolean {
    // A catch-all route of the app's matches any path, so the route must spell out the first part.
    const firstPart = path.split('/')[1] ?? ''
    return router.resolve(page(path)).matched.some(route => route.path.split('/').includes(firstPart))
  }

  return { page, has, localized, home: () => home ? localized(home) : page('/w') }
}

/** Finds a page's path in the current locale, or in that of `opening`. It finds none in an app without `@nuxtjs/i18n`. */
export function useLocalize(opening?: Place): (place: string | Place) => string | undefined {
  const app = useNuxtApp() as { $localePath?: (place: string | Place, locale?: string) => string }
  // That module names a route for each locale, as in `about___de`, or else makes the locale a parameter.
  const locale = opening && (String(opening.name).split('___')[1] ?? opening.params.locale as string | undefined)
  return place => app.$localePath?.(place, locale)
}
