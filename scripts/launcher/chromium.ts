import { existsSync, readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from '@playwright/test'
import type { RawSettings } from '../../server/auth/settings/raw'
import { err } from '../../shared/errors'
import { cleanSetting } from '../../shared/setting-text'
import { packageCommand, runStep } from './command'
import { say } from './script'

// The headless shell comes first: the full browser spends over a second of CPU on its own window for each test.
const PROGRAM_NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
const USUAL_PATHS = [
  '/usr/bin/chromium',
  '/opt/google/chrome/chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
]

/** The path of a Chromium, installed first if there is none. */
export async function ensureChromium(env: RawSettings): Promise<string> {
  if (!findChromium(env)) await installChromium(env)
  const path = findChromium(env)
  if (!path) throw err('ERR_SETTINGS', 'Chromium was installed, but cannot be found. Set CHROMIUM_PATH to it.')
  return path
}

export function findChromium(env: RawSettings): string | undefined {
  const chosen = cleanSetting(env.CHROMIUM_PATH)
  if (chosen && !existsSync(chosen)) throw err('ERR_SETTINGS', `CHROMIUM_PATH names ${chosen}, which does not exist.`)
  if (chosen) return chosen

  const onPath = (env.PATH ?? '').split(delimiter).filter(Boolean).flatMap(dir => PROGRAM_NAMES.map(name => join(dir, name)))
  return [...onPath, ...USUAL_PATHS, chromium.executablePath()].find(path => existsSync(path))
}

async function installChromium(env: RawSettings): Promise<void> {
  say('Installing Chromium. To use a browser that you have, set CHROMIUM_PATH.')
  if (!isRootOnDebian()) return runStep(packageCommand('@playwright/test', ['install', '--no-shell', 'chromium'], env))

  // Debian's package also brings the system libraries that Playwright's download lacks.
  const unattended = { ...env, DEBIAN_FRONTEND: 'noninteractive' }
  await runStep({ file: 'apt-get', args: ['update', '-qq'], env: unattended })
  const args = ['install', '-qq', '--yes', '--no-install-recommends', 'chromium-headless-shell']
  await runStep({ file: 'apt-get', args, env: unattended })
}

/** Not Ubuntu, whose package of that name only points to a snap. */
export function isRootOnDebian(): boolean {
  return process.getuid?.() === 0 && existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'))
}
