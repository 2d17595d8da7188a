import type { Ref } from 'vue'
import { usePageSettings } from '../../../app/session/page-paths'
import { LOCALE_PARAMETER } from '../../../shared/redirect'
import { defineNuxtRouteMiddleware, navigateTo, useNuxtApp, useRouter } from '#imports'

interface I18nApp {
  $i18n: { localeCodes: Ref<string[]>, setLocaleCookie: (locale: string) => void }
  $localePath: (route: object, locale?: string) => string
}

/** Links from mail, a terminal or an issuer have no locale in their path. This moves them to one: that of `?lang=`, or the reader's own. */
export default defineNuxtRouteMiddleware((to) => {
  const { [LOCALE_PARAMETER]: named, ...query } = to.query
  if (to.matched.length > 0 && !(named && to.meta.isGatehousePage)) return

  const { $i18n, $localePath } = useNuxtApp() as unknown as I18nApp
  const locale = $i18n.localeCodes.value.find(code => code === named)
  const place = to.name ? { name: to.name, params: to.params } : { path: to.path }
  const target = useRouter().resolve($localePath({ ...place, query, hash: to.hash }, locale) || to.path)
  const isOurs = target.meta.isGatehousePage || to.path === usePageSettings().home
  if (!isOurs || target.fullPath === to.fullPath) return

  // Under `no_prefix`, only the cookie holds the locale.
  if (locale) $i18n.setLocaleCookie(locale)
  return navigateTo(target.fullPath, { replace: true })
})
