import { z } from 'zod'
import { appSecretSetting } from '../../settings/core'
import { defineSettings } from '../../settings/parse'
import { sqlitePathSetting } from '../../stores/sqlite/settings'
import { BUILT_IN_SOCIAL_PROVIDERS } from './social-providers'

export const localSettings = defineSettings(z.object({
  NUXT_APP_SECRET: appSecretSetting,
  NUXT_AUTH_SQLITE_PATH: sqlitePathSetting,
  NUXT_AUTH_GOOGLE_CLIENT_ID: z.string().optional(),
  NUXT_AUTH_GOOGLE_CLIENT_SECRET: z.string().optional(),
  NUXT_AUTH_GITHUB_CLIENT_ID: z.string().optional(),
  NUXT_AUTH_GITHUB_CLIENT_SECRET: z.string().optional(),
}).superRefine((settings, context) => {
  for (const { label, idSetting, secretSetting } of BUILT_IN_SOCIAL_PROVIDERS) {
    if (Boolean(settings[idSetting]) === Boolean(settings[secretSetting])) continue
    const [given, missing] = settings[idSetting] ? [idSetting, secretSetting] : [secretSetting, idSetting]
    const message = `is not set, though ${given} is. Set both to offer ${label}, or neither.`
    context.addIssue({ code: 'custom', path: [missing], message })
  }
}))

/** Passwords get a file of their own, beside the workspace store's. */
export function identityPathBeside(sqlitePath: string): string {
  return sqlitePath.replace(/(\.sqlite3?|\.db)?$/i, '.identity$1')
}
