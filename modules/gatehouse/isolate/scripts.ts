import { resolve } from 'node:path/posix'
import { addVitePlugin } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { isInside } from '../paths'

/** Has our scripts load when they are needed, and keeps even their names off the app's pages. */
export function deferOurScripts(nuxt: Nuxt): void {
  // Nuxt tells every page to prefetch all that its entry could load.
  nuxt.hook('build:manifest', (manifest) => {
    for (const chunk of Object.values(manifest)) {
      chunk.dynamicImports = chunk.dynamicImports?.filter(id => !isOurModule(resolve(nuxt.options.srcDir, id)))
    }
  })

  // Vite lists, beside each lazy import, every file that it will need. For our pages that is 2 KB in the app's entry.
  const ourChunks = new Set<string>()
  nuxt.hook('vite:extendConfig', (config, { isClient }) => {
    if (!isClient || !config.build || config.build.modulePreload === false) return
    const given = config.build.modulePreload === true ? {} : config.build.modulePreload
    config.build.modulePreload = {
      ...given,
      resolveDependencies(file, dependencies, context) {
        if (ourChunks.has(file) && !ourChunks.has(context.hostId)) return []
        return given?.resolveDependencies?.(file, dependencies, context) ?? dependencies
      },
    }
  })
  addVitePlugin({
    name: 'gatehouse:our-chunks',
    generateBundle: {
      order: 'pre',
      handler(_options, bundle) {
        for (const chunk of Object.values(bundle)) {
          if (chunk.type === 'chunk' && isOurModule(chunk.facadeModuleId)) ourChunks.add(chunk.fileName)
        }
      },
    },
  }, { server: false })
}

function isOurModule(path: string | null): boolean {
  return ['app', 'shared', 'modules'].some(directory => isInside(path, directory))
}
