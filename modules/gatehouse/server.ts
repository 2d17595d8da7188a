import { addServerImports, addServerTemplate, addTypeTemplate } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { ownPath } from './paths'
import type { Selection } from './selection'

const AUTO_IMPORTS = [
  'addErrorReporter',
  'can',
  'defineAuthorizedHandler',
  'definePolicy',
  'defineResource',
  'dropPolicyFacts',
  'dropShares',
  'endAccount',
  'err',
  'listAllowed',
  'recordAuditEvent',
  'registerAuthProvider',
  'registerMaintenanceJob',
  'registerStorePort',
  'registerSocialProvider',
  'registerUserExporter',
  'registerUserPurger',
  'registerWorkspacePurger',
  'registerWorkspaceStore',
  'reportError',
  'requestMaintenance',
  'requireCan',
  'requireSession',
  'resolveSessionContext',
  'shareWithCreator',
  'useAuthTokenBroker',
  'useHooks',
  'useNotifier',
  'useOperations',
  'useWorkspaceStore',
]

export function installServerApi(nuxt: Nuxt, { authEnabled, provider, leftOut }: Selection): void {
  addServerImports(AUTO_IMPORTS.map(name => ({ name, from: ownPath('server/auth/index') })))
  // Outside a build, `imports` in our package.json supplies this module. So the server API reaches Nitro only through it.
  addServerTemplate({
    filename: '#gatehouse/build',
    getContents: () => `
      export { getRouteRules, useRuntimeConfig } from 'nitropack/runtime'
      export const authEnabled = ${authEnabled}
      export const leftOut = ${JSON.stringify(leftOut)}
      export const unselectedProviders = ${JSON.stringify(provider === 'clerk' ? [] : ['clerk'])}`,
  })
  // The kit makes sessions without a password, so no server may hold it.
  for (const filename of ['nuxt-gatehouse/testing', 'nuxt-gatehouse/testing/playwright']) {
    addServerTemplate({ filename, getContents: () => Promise.reject(new Error(`${filename} is for tests, and the server imports it.`)) })
  }
  addTypeTemplate({
    filename: 'types/gatehouse-build.d.ts',
    getContents: () => `declare module '#gatehouse/build' {
      export { getRouteRules, useRuntimeConfig } from 'nitropack/runtime'
      export const authEnabled: boolean
      /** The built-in parts that the app's options leave out. */
      export const leftOut: Record<'providers' | 'stores' | 'notifiers', string[]>
      /** Those that are in a build only if it selected them, which this one did not. */
      export const unselectedProviders: string[]
    }`,
  }, { nitro: true, nuxt: true, node: true })
  nuxt.options.alias['nuxt-gatehouse/server'] = ownPath('server/auth/index')
  nuxt.options.alias['nuxt-gatehouse/backend'] = ownPath('domain/index')
  // Better Auth reads `<cwd>/node_modules/*/package.json`. Traced from the root, that ships every installed package's, Clerk's too.
  nuxt.hook('nitro:config', (nitro) => {
    nitro.externals = { ...nitro.externals, traceOptions: { processCwd: nuxt.options.buildDir, ...nitro.externals?.traceOptions } }
  })
}
