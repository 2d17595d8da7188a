export default defineNuxtConfig({
  extends: ['nuxt-gatehouse'],
  gatehouse: {
    isolate: true,
    home: '/overview',
    pages: { prefix: '/team', layout: { shell: 'signed-in' }, exclude: ['w/api-keys', 'forgot-password'] },
  },
  modules: ['@nuxt/ui'],
  css: ['~/assets/main.css'],
  // Neither may ask a service on the internet.
  fonts: { provider: 'local' },
  icon: { fallbackToApi: false },
  routeRules: { '/about': { headers: { 'cache-control': 'public, max-age=600' } } },
  compatibilityDate: '2026-12-01',
})
