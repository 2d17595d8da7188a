import type { Nitro } from 'nitropack/types'
import type { Nuxt } from 'nuxt/schema'
import { isInside } from './paths'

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
