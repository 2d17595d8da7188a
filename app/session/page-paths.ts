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

type LocalePath = (path: string, locale?: string) => string

export function usePageSettings(): PageSettings {
  return useRuntimeConfig().public.auth as unknown as PageSettings
}

/** Route middleware passes the route about to open, whose locale is not yet the current one. */
export function useGatehousePaths(opening?: Pick<RouteLocationNormalized, 'name' | 'params'>): GatehousePaths {
  const app = useNuxtApp() as { $localePath?: LocalePath }
  const router = useRouter()
  const { pagesPrefix, home } = usePageSettings()

  function localized(path: string): string {
    return app.$localePath?.(path, opening && localeOf(opening)) || path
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

/** `@nuxtjs/i18n` names a route for each locale, as in `about___de`. */
function localeOf({ name }: Pick<RouteLocationNormalized, 'name'>): string | undefined {
  return String(name).split('___')[1]
}
