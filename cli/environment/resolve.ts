import { chooseEmbedded } from '../../modules/gatehouse/embedded'
import type { Choice } from '../../modules/gatehouse/embedded'
import type { RawSettings } from '../../server/auth/settings/raw'
import { err } from '../../shared/errors'
import { readSwitch } from '../../shared/setting-text'
import { readAddress } from './address'
import { APP_SECRET_FILE, ensureAppSecret, findAppSecret } from './app-secret'
import { loadEnvironment } from './env-file'

export interface ResolvedEnvironment {
  env: RawSettings
  /** One sentence for each thing chosen on the operator's behalf. None holds a secret. */
  notes: string[]
}

/** The settings that `npm start` runs with: the real environment, then `.env`, then what a checkout can choose for itself. */
export function resolveEnvironment(rootDir: string, realEnv: RawSettings): ResolvedEnvironment {
  return completeEnvironment(loadEnvironment(rootDir, realEnv), () => ensureAppSecret(rootDir))
}

/** The same settings for an operator's command, which creates nothing and has no work with auth off. */
export function inspectEnvironment(rootDir: string, realEnv: RawSettings): ResolvedEnvironment {
  const resolved = completeEnvironment(loadEnvironment(rootDir, realEnv), () => findAppSecret(rootDir))
  if (resolved.env.SSR_AUTH_ENABLED === 'false') {
    throw err('ERR_SETTINGS', 'Auth is off, so there is no provider and no store. Set SSR_AUTH_ENABLED to true.')
  }
  return resolved
}

function completeEnvironment(given: RawSettings, getAppSecret: () => string | undefined): ResolvedEnvironment {
  const isAuthOn = readSwitch(given.SSR_AUTH_ENABLED ?? 'true')
  if (isAuthOn === undefined) throw err('ERR_SETTINGS', 'SSR_AUTH_ENABLED must be true or false.')
  if (!isAuthOn) return { env: { ...given, SSR_AUTH_ENABLED: 'false' }, notes: ['Auth is off, as SSR_AUTH_ENABLED asks.'] }

  const choices = [...chooseSiteUrl(given), ...chooseEmbedded(given), ...chooseAppSecret(given, getAppSecret)]
  return {
    env: { ...given, SSR_AUTH_ENABLED: 'true', ...Object.fromEntries(choices.map(({ name, value }) => [name, value])) },
    notes: choices.map(choice => choice.note),
  }
}

function chooseSiteUrl(given: RawSettings): Choice[] {
  if (given.NUXT_PUBLIC_SITE_URL) return []
  const value = new URL(`http://localhost:${readAddress(given).port}`).origin
  return [{ name: 'NUXT_PUBLIC_SITE_URL', value, note: `Site: ${value}. To be reached under another name, set NUXT_PUBLIC_SITE_URL.` }]
}

function chooseAppSecret(given: RawSettings, getAppSecret: () => string | undefined): Choice[] {
  const value = given.NUXT_APP_SECRET ? undefined : getAppSecret()
  if (!value) return []
  return [{ name: 'NUXT_APP_SECRET', value, note: `App secret: kept in ${APP_SECRET_FILE}, as NUXT_APP_SECRET is not set.` }]
}
