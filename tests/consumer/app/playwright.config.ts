import process from 'node:process'
import { defineConfig } from '@playwright/test'

export default defineConfig({
  testMatch: 'e2e/*.e2e.ts',
  use: { baseURL: process.env.NUXT_PUBLIC_SITE_URL, launchOptions: JSON.parse(process.env.LAUNCH_OPTIONS ?? '{}') },
})
