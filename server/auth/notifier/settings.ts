import { z } from 'zod'
import { urlSetting } from '../settings/fields'
import { defineSettings } from '../settings/parse'

export const notifierSettings = defineSettings(z.object({
  NUXT_AUTH_SMTP_URL: z.string()
    .refine(
      url => /^smtps?:\/\/[^/]/i.test(url) && URL.canParse(url),
      'must look like smtps://user:password@smtp.example.com:465, with special characters percent-encoded.',
    )
    .optional(),
  NUXT_AUTH_MAIL_FROM: z.string().regex(/^[^\r\n]+@[^\r\n]+$/, 'must be an address, such as Acme <hello@example.com>.').optional(),
  NUXT_AUTH_NOVU_SECRET_KEY: z.string().regex(/^[\x21-\x7E]+$/, 'holds characters that no key has. Copy it again.').optional(),
  NUXT_AUTH_NOVU_URL: urlSetting('the URL of Novu\'s API, such as https://eu.api.novu.co').optional(),
  NUXT_AUTH_NOVU_WORKFLOW: z.string().default('gatehouse'),
}).refine(settings => !(settings.NUXT_AUTH_SMTP_URL && settings.NUXT_AUTH_NOVU_SECRET_KEY), {
  path: ['NUXT_AUTH_NOVU_SECRET_KEY'],
  error: 'is set beside NUXT_AUTH_SMTP_URL. Keep only the one that should carry mail.',
}))
