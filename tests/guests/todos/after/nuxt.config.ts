export default defineNuxtConfig({
  extends: ['nuxt-gatehouse'],
  modules: ['@unocss/nuxt', '@nuxtjs/i18n'],
  css: ['@unocss/reset/tailwind.css', '~/assets/main.css'],
  compatibilityDate: '2026-12-01',
  gatehouse: { isolate: true, home: '/todos' },
  i18n: { locales: ['en', 'de'], defaultLocale: 'en', strategy: process.env.I18N_STRATEGY ?? 'prefix' },
})
