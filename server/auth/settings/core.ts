import { z } from 'zod'
import { isHttpUrl, listSetting, switchSetting, textSetting, urlSetting } from './fields'
import { isNetwork } from './networks'
import { defineSettings } from './parse'
import { isWholeSiteUrl } from './site'

export const appSecretSetting = textSetting('at least 32 random characters, such as the output of `openssl rand -hex 32`')
  .min(32, 'is too short. Use at least 32 random characters, such as the output of `openssl rand -hex 32`.')

/** No wildcard: any subdomain that someone else can put a page on would act for every visitor. */
function isOrigin(text: string): boolean {
  return isHttpUrl(text) && !text.includes('*') && new URL(text).href === `${new URL(text).origin}/`
}

export const coreSettings = defineSettings(z.object({
  NUXT_PUBLIC_SITE_URL: urlSetting('the public origin of this site, such as https://app.example.com'),
  NUXT_APP_BASE_URL: z.string().optional(),
  NUXT_APP_SECRET: appSecretSetting.optional(),
  NUXT_PUBLIC_CONVEX_URL: urlSetting('the URL at which browsers reach your Convex deployment').optional(),
  NUXT_AUTH_CACHE: switchSetting().optional(),
  NUXT_AUTH_SIGN_UP: z.string().toLowerCase().pipe(z.enum(['open', 'invited'], { error: 'must be open or invited.' })).optional(),
  NUXT_AUTH_CSP: switchSetting().optional(),
  NUXT_AUTH_ALLOWED_ORIGINS: listSetting('the origins of your other front ends')
    .refine(items => items.every(isOrigin), 'must list origins with no path and no wildcard, such as https://admin.example.com.')
    .transform(items => items.map(item => new URL(item).origin))
    .optional(),
  NUXT_AUTH_TRUSTED_PROXIES: listSetting('the addresses of your proxies')
    .refine(items => items.every(isNetwork), 'must list IP addresses or CIDR ranges, such as 127.0.0.1,10.0.0.0/8.')
    .optional(),
}).refine(settings => isWholeSiteUrl(settings.NUXT_PUBLIC_SITE_URL, settings.NUXT_APP_BASE_URL), {
  path: ['NUXT_PUBLIC_SITE_URL'],
  error: 'holds more than an origin. To serve the app under a path, set NUXT_APP_BASE_URL to that path; otherwise keep only the origin.',
  when: ({ issues }) => !issues.some(({ path }) => path?.[0] === 'NUXT_PUBLIC_SITE_URL'),
}))
