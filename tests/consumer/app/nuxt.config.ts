export default defineNuxtConfig({
  extends: ['nuxt-gatehouse'],
  devtools: { enabled: false },
  app: { head: { link: [{ rel: 'icon', href: 'data:,' }] } },
  runtimeConfig: { noSuchNote: 'There is no such note.' },
  sourcemap: false,
  nitro: { typescript: { tsConfig: { include: ['../test'] } } },
  vite: { build: { reportCompressedSize: false } },
  typescript: { tsConfig: { include: ['../convex', '../e2e'] } },
  gatehouse: process.env.HEADLESS === 'true' ? { headless: true, providers: ['jwt'], stores: ['convex'], notifiers: [] } : {},
})
