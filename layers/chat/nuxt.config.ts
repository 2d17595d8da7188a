import process from 'node:process'
import { defineNuxtConfig } from 'nuxt/config'

const ICON_URL = 'data:image/svg+xml,%3Csvg xmlns=%22http://www.w3.org/2000/svg%22 viewBox=%220 0 16 16%22%3E'
  + '%3Cpath fill=%22%234f46e5%22 d=%22M2 15V2h3v2h2V2h2v2h2V2h3v13h-4v-4a2 2 0 0 0-4 0v4z%22/%3E%3C/svg%3E'

export default defineNuxtConfig({
  devtools: { enabled: false },
  app: {
    head: {
      htmlAttrs: { lang: 'en' },
      link: [{ rel: 'icon', href: ICON_URL }],
    },
  },
  ui: { experimental: { componentDetection: true } },
  runtimeConfig: {
    public: { openRouterUrl: process.env.NUXT_PUBLIC_OPENROUTER_URL || 'https://openrouter.ai' },
  },
  sourcemap: { server: false },
  nitro: {
    typescript: { tsConfig: { include: ['../docs/samples', '../testing'], exclude: ['../docs/samples/app', '../docs/samples/config'] } },
  },
  typescript: {
    // Tests are not type-checked; the command line and the launchers are.
    tsConfig: { include: ['../docs/samples/app'], exclude: ['../tests'] },
    nodeTsConfig: { include: ['../cli', '../scripts', '../docs/samples/config'], compilerOptions: { allowJs: true, checkJs: true } },
  },
  telemetry: false,
  gatehouse: { strict: true },
  // Every icon is in the bundle, so a static site asks no server for one.
  icon: { provider: 'none' },
})
