import { defineConfig } from '@playwright/test'
import { findChromium } from './scripts/launcher/chromium'
import { PART, SLOW_BROWSER_FILES } from './tests/slow'

export default defineConfig({
  testDir: 'tests/browser',
  ...PART === 'quick' && { testIgnore: SLOW_BROWSER_FILES },
  ...PART === 'slow' && { testMatch: SLOW_BROWSER_FILES },
  tsconfig: 'tests/tsconfig.json',
  outputDir: process.env.PLAYWRIGHT_OUTPUT_DIR ?? '.test/playwright',
  forbidOnly: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    actionTimeout: 20_000,
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: findChromium(process.env),
      args: [
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
        // For nginx's self-signed certificate. `ignoreHTTPSErrors` restarts each request instead, and can run out of retries.
        '--ignore-certificate-errors',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        '--disable-quic',
        '--disable-gpu',
      ],
    },
  },
})
