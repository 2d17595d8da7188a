export default defineNuxtConfig({
  extends: ['nuxt-gatehouse'],
  modules: ['@nuxt/ui'],
  css: ['~/assets/main.css'],
  routeRules: { '/about': { headers: { 'cache-control': 'public, max-age=600' } } },
  compatibilityDate: '2026-12-01',
  // Neither may ask a service on the internet.
  fonts: { provider: 'local' },
  gatehouse: {
    isolate: true,
    home: '/overview',
    pages: { prefix: '/team', layout: { shell: 'signed-in' }, exclude: ['w/api-keys', 'forgot-password'] },
  },
  icon: { fallbackToApi: false },
})
