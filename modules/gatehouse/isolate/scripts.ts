import { basename } from 'node:path/posix'
import { addVitePlugin } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { isInside } from '../paths'

interface Chunk {
  fileName: string
  imports: string[]
  moduleIds: string[]
  facadeModuleId: string | null
}

/** Nuxt tells every page to prefetch all that its entry could load. This takes some chunks off that list. */
export function skipPrefetch(nuxt: Nuxt, isSkipped: (id: string, file: string | undefined) => boolean): void {
  nuxt.hook('build:manifest', (manifest) => {
    for (const chunk of Object.values(manifest)) {
      chunk.dynamicImports = chunk.dynamicImports?.filter(id => !isSkipped(id, manifest[id]?.file))
    }
  })
}

/** Has our scripts load when they are needed, and keeps even their names off the app's pages. */
export function deferOurScripts(nuxt: Nuxt): void {
  let deferred = new Set<string>()
  const isDeferred = (file = ''): boolean => deferred.has(basename(file))

  addVitePlugin({
    name: 'gatehouse:deferred-chunks',
    generateBundle: {
      order: 'pre',
      handler(_options, bundle) {
        deferred = findDeferredChunks(Object.values(bundle).filter(output => output.type === 'chunk'))
      },
    },
  }, { server: false })

  skipPrefetch(nuxt, (_id, file) => isDeferred(file))

  // Vite lists, beside each lazy import, every file that it will need. For our pages that is 2 KB in the app's entry.
  nuxt.hook('vite:extendConfig', ({ build }, { isClient }) => {
    if (!isClient || !build || build.modulePreload === false) return
    const given = build.modulePreload === true ? {} : build.modulePreload
    build.modulePreload = {
      ...given,
      resolveDependencies(file, dependencies, context) {
        if (isDeferred(file) && !isDeferred(context.hostId)) return []
        return given?.resolveDependencies?.(file, dependencies, context) ?? dependencies
      },
    }
  })
}

/** Our own lazy chunks, and those of the app, such as a layout, that would bring our stylesheet with them. */
function findDeferredChunks(chunks: Chunk[]): Set<string> {
  const styled = new Set(chunks.filter(({ moduleIds }) => moduleIds.some(id => isInside(id, 'modules') && id.endsWith('/styles.css'))))
  // A set's loop also visits what is added during it.
  for (const { fileName } of styled) {
    for (const importer of chunks.filter(({ imports }) => imports.includes(fileName))) styled.add(importer)
  }
  const own = chunks.filter(({ facadeModuleId, moduleIds }) => (facadeModuleId ? [facadeModuleId] : moduleIds).every(isOurModule))
  return new Set([...own, ...styled].map(({ fileName }) => basename(fileName)))
}

function isOurModule(id: string): boolean {
  return ['app', 'shared', 'modules'].some(directory => isInside(id, directory))
}
