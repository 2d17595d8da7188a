import { z } from 'zod'
import { textSetting } from '../../settings/fields'
import { defineSettings } from '../../settings/parse'

const EXAMPLE = 'postgres://user:password@host:5432/database'
const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'no-verify', 'verify-ca', 'verify-full']

/** A URL for a Unix socket has a user and no host, which `URL` does not allow. */
export function toUrl(text: string): URL | null {
  return URL.parse(text) ?? URL.parse(text.replace('@/', '@localhost/'))
}

function findUrlFault(text: string): string | undefined {
  if (!/^postgres(?:ql)?:\/\//i.test(text)) return `is not a Postgres URL. It should look like ${EXAMPLE}.`
  const url = toUrl(text)
  // With an unescaped / or #, part of the password would be taken for a host or a database, and end up in an error.
  if (!url || url.pathname.includes('@') || url.hash || (url.search.includes('@') && !url.username && url.port)) {
    return 'cannot be read. In the password, write / as %2F, # as %23, ? as %3F and % as %25.'
  }
  if (!SSL_MODES.includes(url.searchParams.get('sslmode') ?? 'disable')) return `has an sslmode that is none of: ${SSL_MODES.join(', ')}.`
  return undefined
}

export const postgresSettings = defineSettings(z.object({
  NUXT_AUTH_POSTGRES_URL: textSetting(`the URL of your database, such as ${EXAMPLE}`).superRefine((text, context) => {
    const message = findUrlFault(text)
    if (message) context.addIssue({ code: 'custom', message })
  }),
  NUXT_AUTH_POSTGRES_SCHEMA: z.string()
    .regex(
      /^(?!pg_)[a-z_][a-z\d_]{0,62}$/,
      'must be a name of at most 63 lower-case letters, digits and _, not starting with a digit or pg_.',
    )
    .default('gatehouse'),
}), {
  NUXT_AUTH_POSTGRES_URL: 'DATABASE_URL',
})
