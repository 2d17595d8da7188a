import type { Nitro } from 'nitropack/types'
import { addServerImports, addServerTemplate, addTypeTemplate } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { findHostFaults } from '../../server/auth/hosting/platform'
import { isInside, ownPath } from './paths'
import type { Selection } from './selection'

const AUTO_IMPORTS = [
  'addErrorReporter',
  'can',
  'defineAuthorizedHandler',
  'definePolicy',
  'defineResource',
  'demandRecentSignIn',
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
    // Nitro's default, ES2019, turns each private field into a WeakMap, which makes a decision on a record up to 3 times slower.
    nitro.esbuild = { ...nitro.esbuild, options: { target: 'es2022', ...nitro.esbuild?.options } }
  })
}

/**
 * Has each of our GET routes take HEAD too, with the same handler and so the same guard.
 * Those of an app that extends us stay as they are.
 */
export function answerHeadRequests(nuxt: Nuxt): void {
  nuxt.hook('nitro:init', (nitro) => {
    // Each time that it bundles, since in development Nitro scans the routes anew.
    const plugin = { name: 'gatehouse:head-routes', buildStart: () => addHeadRoutes(nitro) }
    nitro.hooks.hook('rollup:before', (_nitro, config) => {
      config.plugins = [config.plugins, plugin].flat()
    })
  })
}

function addHeadRoutes({ scannedHandlers, options }: Nitro): void {
  const takenRoutes = [...scannedHandlers, ...options.handlers].filter(({ method }) => method === 'head').map(({ route }) => route)
  const ownHandlers = scannedHandlers.filter(({ handler }) => isInside(handler, 'server') || isInside(handler, 'layers'))
  for (const entry of ownHandlers) {
    if (entry.method === 'get' && !takenRoutes.includes(entry.route)) scannedHandlers.push({ ...entry, method: 'head' })
  }
}

/** Fits a build to the host that it is for, and fails it, before anything is bundled, if it could not work there. */
export function prepareForHost(nuxt: Nuxt, selection: Selection): void {
  // Only with it does a Worker have `node:crypto`, and its settings before the first request.
  nuxt.hook('nitro:config', (nitro) => {
    nitro.cloudflare = { nodeCompat: true, ...nitro.cloudflare }
  })

  // By then Nitro has resolved the preset's aliases, or detected the host.
  nuxt.hook('nitro:init', ({ options }) => {
    // `pg` names this optional binary, and a preset that bundles everything fails on an import that it cannot find.
    if (options.noExternals) options.virtual['pg-native'] ??= 'export default null'

    // `nuxt prepare` runs on install, and builds nothing.
    const faults = selection.authEnabled && !nuxt.options._prepare ? findHostFaults(selection, options.preset) : []
    if (faults.length > 0) throw new Error(`Gatehouse cannot be built for this host:\n${faults.map(fault => `  - ${fault}`).join('\n')}`)
  })
}
