export default defineNuxtConfig({
  extends: ['nuxt-gatehouse'],
  devtools: { enabled: false },
  app: { head: { link: [{ rel: 'icon', href: 'data:,' }] } },
  sourcemap: false,
  vite: { build: { reportCompressedSize: false } },
  typescript: { tsConfig: { include: ['../convex', '../e2e'] } },
  nitro: { typescript: { tsConfig: { include: ['../test'] } } },
  runtimeConfig: { noSuchNote: 'There is no such note.' },
  gatehouse: process.env.HEADLESS === 'true' ? { headless: true, providers: ['jwt'], stores: ['convex'], notifiers: [] } : {},
})
