import { addServerTemplate, addTemplate } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { findPackage } from './find-package'
import { ownPath } from './paths'
import type { PartName, Parts } from './selection'

/** The files under `server/auth/` through which each part is loaded, always on demand. Clerk is added to a build, not taken out. */
export const ENTRY_FILES: Record<PartName, string[]> = {
  clerk: [],
  local: ['providers/local/provider'],
  jwt: ['providers/jwt/provider'],
  oidc: ['providers/oidc/provider'],
  workos: ['providers/workos/provider'],
  convex: ['stores/convex/backend', 'stores/convex/change-feed'],
  sqlite: ['stores/sqlite/store', 'stores/sqlite/change-feed'],
  postgres: [
    'stores/postgres/database',
    'stores/postgres/store',
    'stores/postgres/change-feed',
    'stores/postgres/migrate',
    'providers/local/postgres-accounts',
  ],
  smtp: ['notifier/smtp'],
  novu: ['notifier/novu'],
}

/** The pages that exist only under `local`. */
export const LOCAL_PAGES = ['forgot-password', 'reset-password', 'verify-email']

/** Keeps the code of these parts, and so their libraries, out of the server and the pages. */
export function leaveOutParts(nuxt: Nuxt, leftOut: Parts): void {
  // Dropping unreachable code is not enough: Nitro copies a package as soon as it has seen an import of it.
  // Each file becomes empty, and must not throw: a server of one file, as in development, runs them all as it loads.
  const files = (Object.values(leftOut).flat() as PartName[]).flatMap(name => ENTRY_FILES[name])
  for (const file of files) addServerTemplate({ filename: ownPath('server/auth', file), getContents: () => 'export {}' })

  const keeps = (provider: string): boolean => !leftOut.providers.includes(provider)
  // Bundled, the part of zod that we use is a third of the whole. Better Auth would bring the whole in any case.
  if (!keeps('local') && !nuxt.options.dev) {
    nuxt.hook('nitro:config', (nitro) => {
      nitro.externals = { ...nitro.externals, inline: [...nitro.externals?.inline ?? [], `${findPackage('zod', ownPath())}/`] }
    })
  }

  nuxt.options.alias['#gatehouse/kept-providers'] = addTemplate({
    filename: 'gatehouse/kept-providers.ts',
    write: true,
    getContents: () => `
      export const hasLocal: boolean = ${keeps('local')}
      export const hasOidc: boolean = ${keeps('oidc')}
      export const hasWorkos: boolean = ${keeps('workos')}`,
  }).dst
}
