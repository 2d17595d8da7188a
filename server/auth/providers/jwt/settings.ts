import { z } from 'zod'
import { listSetting, switchSetting, urlSetting } from '../../settings/fields'
import { defineSettings } from '../../settings/parse'
import { RECIPE_NAMES } from './recipes'

const nameSetting = z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/, 'must be a single name, with no spaces.')

export const jwtSettings = defineSettings(z.object({
  NUXT_AUTH_JWT_ISSUER: listSetting('the `iss` claim of your tokens'),
  NUXT_AUTH_JWT_JWKS_URL: urlSetting('the URL of the issuer\'s JSON Web Key Set'),
  NUXT_AUTH_JWT_AUDIENCE: listSetting('the `aud` claim of your tokens').optional(),
  NUXT_AUTH_JWT_RECIPE: z.string().toLowerCase()
    .pipe(z.enum(RECIPE_NAMES, `must be one of: ${RECIPE_NAMES.join(', ')}.`))
    .default('standard'),
  NUXT_AUTH_JWT_COOKIE: nameSetting.optional(),
  NUXT_AUTH_JWT_HEADER: nameSetting.transform(name => name.toLowerCase()).optional(),
  NUXT_AUTH_TRUST_EMAIL: switchSetting().default(false),
}))
