export default defineNuxtConfig({
  extends: ['nuxt-gatehouse'],
  gatehouse: { isolate: true, home: '/todos' },
  modules: ['@unocss/nuxt', '@nuxtjs/i18n'],
  css: ['@unocss/reset/tailwind.css', '~/assets/main.css'],
  i18n: { locales: ['en', 'de'], defaultLocale: 'en', strategy: process.env.I18N_STRATEGY ?? 'prefix' },
  compatibilityDate: '2026-12-01',
})
