import { randomBytes } from 'node:crypto'
import { readEnvFile } from '../environment/env-file'

export interface StarterFile {
  path: string
  content: string
  mode?: number
  /** What a file that is already there still lacks, as instructions. None holds a secret. */
  findGaps: (existing: { text: string, path: string }) => string[]
}

const SETTINGS = {
  SSR_AUTH_ENABLED: 'true',
  NUXT_AUTH_PROVIDER: 'local',
  NUXT_AUTH_STORE: 'sqlite',
  NUXT_PUBLIC_SITE_URL: 'http://localhost:3000',
}
const PRIVATE_PATHS = { '.env': /^(?:\/|\*\*\/|\*)?\.env\*?\s*$/m, '.data': /^(?:\/|\*\*\/)?\.data(?:\/\*{0,2})?\s*$/m }

const ACCESS = `import { defineAccess } from 'nuxt-gatehouse/access'

// Your own names, beside the built-in ones. Each becomes a type, so a misspelt one does not compile.
export default defineAccess({
  // In one workspace; owners hold them all. For example: 'reports.export': 'Export reports'
  permissions: {},
  // New roles, or more for editor and viewer. For example: analyst: ['workspace.read', 'reports.export']
  roles: {},
  // Over the whole deployment, given with \`gatehouse grant\`. For example: 'billing.manage': 'Manage billing'
  capabilities: {},
})
`

const CONVEX_SCHEMA = `import { defineSchema } from 'convex/server'
import { gatehouseTables } from 'nuxt-gatehouse/convex'

export default defineSchema({
  ...gatehouseTables,
})
`

const CONVEX_FUNCTIONS = `import { defineOperationFunctions, installAccess, workspaceOperations } from 'nuxt-gatehouse/convex'
import access from '../gatehouse.access'

declare global {
  interface GatehouseRegister { access: typeof access }
}

installAccess(access)

// Internal: only your server's deploy key reaches them.
export const { read, write } = defineOperationFunctions(workspaceOperations)

// Import them from this file, so that they know your roles, permissions and kinds.
export { listAllowed, matchesCondition, requireCan } from 'nuxt-gatehouse/convex'
`

const CONVEX_AUTH = `import type { AuthConfig } from 'convex/server'
import { gatehouseAuthProviders } from 'nuxt-gatehouse/convex/auth'

export default { providers: gatehouseAuthProviders() } satisfies AuthConfig
`

/** In the order of writing: `.gitignore` comes before the secret that it hides. */
export function listStarterFiles(): StarterFile[] {
  return [
    {
      path: '.gitignore',
      content: toLines(['node_modules', '.nuxt', '.output', ...Object.keys(PRIVATE_PATHS)]),
      findGaps: ({ text }) => Object.entries(PRIVATE_PATHS)
        .filter(([, rule]) => !rule.test(text))
        .map(([path]) => `add the line ${path}, or git will pick up secrets`),
    },
    {
      path: '.env',
      mode: 0o600,
      content: toLines([
        '# node_modules/nuxt-gatehouse/.env.example explains every setting.',
        ...Object.entries({ ...SETTINGS, NUXT_APP_SECRET: randomBytes(32).toString('hex') }).map(([name, value]) => `${name}=${value}`),
      ]),
      findGaps({ path }) {
        const given = readEnvFile(path)
        return Object.entries({ ...SETTINGS, NUXT_APP_SECRET: '<the output of `openssl rand -hex 32`>' })
          .filter(([name]) => !given[name]).map(([name, value]) => `add ${name}=${value}`)
      },
    },
    {
      path: 'nuxt.config.ts',
      content: `export default defineNuxtConfig({\n  extends: ['nuxt-gatehouse'],\n  gatehouse: { isolate: true },\n})\n`,
      findGaps: existing => [
        ...unlessItHas('nuxt-gatehouse', `add extends: ['nuxt-gatehouse']`)(existing),
        ...unlessItHas('isolate', 'add gatehouse: { isolate: true }, to keep our styles, scripts and headers off your pages')(existing),
      ],
    },
    { path: 'gatehouse.access.ts', content: ACCESS, findGaps: () => [] },
    {
      path: 'convex/schema.ts',
      content: CONVEX_SCHEMA,
      findGaps: unlessItHas('gatehouseTables', `add ...gatehouseTables, from 'nuxt-gatehouse/convex', to the tables`),
    },
    {
      path: 'convex/gatehouse.ts',
      content: CONVEX_FUNCTIONS,
      findGaps: unlessItHas(
        'workspaceOperations',
        'rename it and run this again, as the Convex store calls the functions of a file with this name',
      ),
    },
    {
      path: 'convex/auth.config.ts',
      content: CONVEX_AUTH,
      findGaps: unlessItHas(
        'gatehouseAuthProviders',
        `add ...gatehouseAuthProviders(), from 'nuxt-gatehouse/convex/auth', to the providers`,
      ),
    },
  ]
}

function unlessItHas(word: string, instruction: string): StarterFile['findGaps'] {
  return ({ text }) => text.includes(word) ? [] : [instruction]
}

function toLines(lines: string[]): string {
  return `${lines.join('\n')}\n`
}
