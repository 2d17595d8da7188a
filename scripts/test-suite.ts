// Runs one of the Playwright suites that `npm test` leaves out. The first argument names it, and the rest go to Playwright.
import type { RawSettings } from '../server/auth/settings/raw'
import { err } from '../shared/errors'
import { ensureChromium } from './launcher/chromium'
import { packageCommand, runStep } from './launcher/command'
import { runScript } from './launcher/script'

const SUITES = new Map<string, { args: string[], settings?: RawSettings }>([
  // The consumer suite on a real install of the last commit, with the checks that are too slow for `npm test`.
  ['git', { args: ['consumer'], settings: { GATEHOUSE_TEST_INSTALL: 'git' } }],
  // Two apps that were written without Gatehouse, before and after a real install of the tarball.
  ['guests', { args: ['--config', 'tests/guests/playwright.config.ts'] }],
  // A production build for each host, run on loopback as that host would run it.
  ['hosts', { args: ['--config', 'tests/hosts/playwright.config.ts'] }],
  // The ways to start that CI leaves out, since each compiles the whole app once more.
  ['launchers', { args: ['--config', 'tests/launcher/playwright.config.ts'] }],
])

await runScript(async () => {
  const [name = '', ...ownArgs] = process.argv.slice(2)
  const suite = SUITES.get(name)
  if (!suite) throw err('ERR_SETTINGS', `Name one of these suites: ${[...SUITES.keys()].join(', ')}.`)

  const env = { ...process.env, ...suite.settings, CHROMIUM_PATH: await ensureChromium(process.env) }
  await runStep(packageCommand('@playwright/test', ['test', ...suite.args, ...ownArgs], env))
})
