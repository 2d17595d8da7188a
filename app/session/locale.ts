import type { Ref } from 'vue'

interface AppWithLocale {
  $i18n?: { locale: Ref<string> }
  $config: { public: { auth?: { locale?: string } } }
}

/** That of `@nuxtjs/i18n`, or else `gatehouse.locale`. An app that has neither names none. */
export function localeOf(app: object): string | undefined {
  const { $i18n, $config } = app as AppWithLocale
  return $i18n?.locale.value || $config.public.auth?.locale || undefined
}
