import type { RawSettings } from '../../server/auth/settings/raw'

// These are allow-lists because a secret can have any name, and what a build never sees it cannot ship.
const SYSTEM_NAMES = [
  'PATH|PATHEXT|HOME|USERPROFILE|(?:LOCAL)?APPDATA|SYSTEMROOT|COMSPEC|TMPDIR|TE?MP',
  String.raw`LANG|LC_\w+|TZ|TERM|CI|(?:NO|FORCE)_COLOR|NODE_OPTIONS`,
]
const SYSTEM = new RegExp(`^(?:${SYSTEM_NAMES.join('|')})$`, 'i')
const BUILD_SETTINGS = /^(?:SSR_AUTH_ENABLED|NUXT_AUTH_PROVIDER|NUXT_APP_BASE_URL)$/
const DEPLOYMENT_SETTINGS = /^(?:NUXT_PUBLIC_\w+|NUXT_AUTH_STORE|NUXT_APP_CDN_URL|NUXT_APP_BUILD_ASSETS_DIR|NITRO_PRESET|SERVER_PRESET)$/

/** What tools need in order to run, and no setting. */
export function systemEnvironment(env: RawSettings): RawSettings {
  return pick(env, [SYSTEM])
}

/** For the build of `npm start`, whose server gets every other setting at run time. */
export function launcherBuildEnvironment(env: RawSettings): RawSettings {
  return pick(env, [SYSTEM, BUILD_SETTINGS])
}

/** For a build that is deployed elsewhere, which may have another target and pages prerendered with public settings. */
export function deploymentBuildEnvironment(env: RawSettings): RawSettings {
  return pick(env, [SYSTEM, BUILD_SETTINGS, DEPLOYMENT_SETTINGS])
}

function pick(env: RawSettings, patterns: RegExp[]): RawSettings {
  return Object.fromEntries(Object.entries(env).filter(([name]) => patterns.some(pattern => pattern.test(name))))
}
