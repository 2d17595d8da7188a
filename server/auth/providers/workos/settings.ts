import { z } from 'zod'
import { appSecretSetting } from '../../settings/core'
import { textSetting } from '../../settings/fields'
import { defineSettings } from '../../settings/parse'
import { secureUrlSetting } from '../redirect/secure-url'

const schema = z.object({
  NUXT_APP_SECRET: appSecretSetting,
  NUXT_AUTH_WORKOS_CLIENT_ID: textSetting('the client id from the WorkOS dashboard')
    .regex(/^client_\w+$/, 'must be the id that starts with client_.'),
  NUXT_AUTH_WORKOS_API_KEY: textSetting('an API key from the WorkOS dashboard').regex(/^sk_\S+$/, 'must be the key that starts with sk_.'),
  NUXT_AUTH_WORKOS_API_URL: secureUrlSetting('the origin of the WorkOS API')
    .refine(url => URL.parse(url)?.pathname === '/', 'must be an origin, with no path.')
    .default('https://api.workos.com'),
})

export type WorkosSettings = z.output<typeof schema>

export const workosSettings = defineSettings(schema)
