import { existsSync, readFileSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { addVitePlugin, resolveModule } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { findPackage } from './find-package'
import { ownPath } from './paths'

/** What our pages import besides Vue, Nuxt UI and the providers' clients, of which an app must have only one copy. */
const PAGE_LIBRARIES = /^(?:zod|ufo)(?:\/|$)/
const PACKAGE_FILE = /^(?<folder>.*\/node_modules\/(?<name>(?:@[^/]+\/)?[^/]+))\//

/** Gives us and the app each the version that it declared, where both use one library. */
export function keepLibrariesApart(nuxt: Nuxt): void {
  const { rootDir } = nuxt.options

  // Vite takes a package's name to mean the app's copy, when it renders on the server and when it pre-bundles for development.
  addVitePlugin({
    name: 'gatehouse:libraries',
    enforce: 'pre',
    resolveId: {
      filter: { id: PAGE_LIBRARIES },
      handler(id, importer) {
        const [name = id] = id.split('/')
        const appsCopy = findPackage(name, rootDir)
        if (!isOwnSource(importer) || !appsCopy || appsCopy === findPackage(name, ownPath())) return
        return resolveModule(id, { url: pathToFileURL(ownPath('package.json')) })
      },
    },
  }, { prepend: true })

  // In development Nitro imports each file by its path.
  if (nuxt.options.dev) return
  nuxt.hook('nitro:config', (nitro) => {
    nitro.externals = { ...nitro.externals, inline: [...nitro.externals?.inline ?? [], matchSecondCopies(rootDir, ownPath())] }
  })
}

/**
 * A built server imports a package by its name, which can mean only one copy. Nitro would hand one side the other's version,
 * or write a path that is not there. So the app's copy keeps the name, and this matches the files of any other, to be bundled.
 */
export function matchSecondCopies(appDir: string, ownDir: string): (id: string, importer?: string) => boolean {
  const { dependencies } = JSON.parse(readFileSync(join(ownDir, 'package.json'), 'utf8')) as { dependencies: object }
  const bundledFolders = new Set<string | undefined>()
  const judgedFolders = new Set<string>()

  return (id, importer = '') => {
    const { folder, name } = PACKAGE_FILE.exec(id)?.groups ?? {}
    if (!folder || !name || !existsSync(folder)) return false

    const isDependency = Object.hasOwn(dependencies, name)
    // What a bundled package needs goes with it. Left to Nitro, it could take the name of a package that the app's libraries need.
    const isNeededByBundled = bundledFolders.has(PACKAGE_FILE.exec(importer)?.groups?.folder)
    if ((isDependency || isNeededByBundled) && !judgedFolders.has(folder)) {
      judgedFolders.add(folder)
      const holder = findPackage(name, appDir) ?? (isDependency ? findPackage(name, ownDir) : undefined)
      if (realpathSync(folder) !== holder) bundledFolders.add(folder)
    }
    return bundledFolders.has(folder)
  }
}

function isOwnSource(path: string | undefined): boolean {
  return Boolean(path?.startsWith(`${ownPath()}/`) && !path.startsWith(ownPath('node_modules')))
}
