import { defineConfig } from '@playwright/test'
import base from '../../playwright.config'

export default defineConfig(base, {
  testDir: '.',
  // The apps have tests of their own, which run inside them.
  testMatch: /guests[\\/][\w-]+\.spec\.ts$/,
  tsconfig: '../tsconfig.json',
  outputDir: '../../.test/playwright-guests',
})
