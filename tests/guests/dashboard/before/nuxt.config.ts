export default defineNuxtConfig({
  modules: ['@nuxt/ui'],
  css: ['~/assets/main.css'],
  routeRules: { '/about': { headers: { 'cache-control': 'public, max-age=600' } } },
  compatibilityDate: '2026-12-01',
  // Neither may ask a service on the internet.
  fonts: { provider: 'local' },
  icon: { fallbackToApi: false },
})
