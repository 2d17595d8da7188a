import { z } from 'zod'
import { isHttpUrl, pemSetting, textSetting, urlSetting } from '../../settings/fields'
import { defineSettings } from '../../settings/parse'
import { toClerkPem } from './public-key'

const API_KEYS_PAGE = 'under "API keys" in the Clerk dashboard'

/** A publishable key is a prefix plus, in base64, the host of the instance's Frontend API and a `$`. */
function isPublishableKey(key: string): boolean {
  const [, encoded = ''] = /^pk_(?:test|live)_([A-Za-z\d+/]+={0,2})$/.exec(key) ?? []
  return /^[\w-]+(?:\.[\w-]+)+(?::\d+)?\$$/.test(Buffer.from(encoded, 'base64').toString())
}

/** `test` or `live`. */
function instanceKind(key: string): string | undefined {
  return key.split('_')[1]
}

const schema = z.object({
  NUXT_PUBLIC_CLERK_PUBLISHABLE_KEY: textSetting(`the publishable key ${API_KEYS_PAGE}`)
    .refine(isPublishableKey, {
      error: `is not a publishable key. Copy the whole pk_test_… or pk_live_… value ${API_KEYS_PAGE}.`,
      abort: true,
    }),
  NUXT_CLERK_SECRET_KEY: textSetting(`the secret key ${API_KEYS_PAGE}`)
    .regex(/^sk_(?:test|live)_[\w-]+$/, {
      error: `is not a secret key. Copy the whole sk_test_… or sk_live_… value ${API_KEYS_PAGE}.`,
      abort: true,
    }),
  NUXT_CLERK_JWT_KEY: pemSetting(`the JWKS public key ${API_KEYS_PAGE}`)
    .transform(toClerkPem)
    .pipe(z.string({ error: `is not a 2048-bit RSA key. Copy the JWKS public key ${API_KEYS_PAGE}.` }))
    .optional(),
  NUXT_CLERK_WEBHOOK_SIGNING_SECRET: z.string()
    .regex(
      /^whsec_[A-Za-z\d+/]{16,}={0,2}$/,
      'is not a signing secret. Copy the whsec_… value of your endpoint under "Webhooks" in the Clerk dashboard.',
    )
    .optional(),
  NUXT_CLERK_API_URL: urlSetting('the origin of Clerk\'s Backend API, or leave it unset').default('https://api.clerk.com'),
  NUXT_PUBLIC_CLERK_PROXY_URL: z.string()
    .refine(value => isHttpUrl(value) || /^\/\w/.test(value), 'must be the URL or path of your proxy to Clerk\'s Frontend API.')
    .optional(),
}).refine(keys => instanceKind(keys.NUXT_PUBLIC_CLERK_PUBLISHABLE_KEY) === instanceKind(keys.NUXT_CLERK_SECRET_KEY), {
  path: ['NUXT_CLERK_SECRET_KEY'],
  error: 'belongs to another Clerk instance than the publishable key. Use two test keys or two live keys.',
})

export type ClerkSettings = z.infer<typeof schema>

export const clerkSettings = defineSettings(schema, {
  NUXT_PUBLIC_CLERK_PUBLISHABLE_KEY: 'CLERK_PUBLISHABLE_KEY',
  NUXT_CLERK_SECRET_KEY: 'CLERK_SECRET_KEY',
})
