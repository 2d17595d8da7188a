import { ensureChromium } from './launcher/chromium'
import { packageCommand, runStep } from './launcher/command'
import { runScript } from './launcher/script'

await runScript(async () => {
  const part = process.argv.includes('--slow') ? 'slow' : 'quick'
  // Only `npm run test:convex` may write to a real deployment.
  const env = {
    ...process.env,
    GATEHOUSE_TEST_PART: part,
    GATEHOUSE_TEST_CONVEX: undefined,
    CHROMIUM_PATH: await ensureChromium(process.env),
  }
  await runStep(packageCommand('jiti', ['tests/support/build.ts'], env))
  await runStep(packageCommand('vitest', ['run'], env))
  await runStep(packageCommand('@playwright/test', ['test'], env))
})
