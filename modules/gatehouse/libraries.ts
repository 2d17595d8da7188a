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
  const ownDependencies = readDependencies(ownDir)
  /** The dependencies of each package that is bundled, by its folder. */
  const bundled = new Map<string | undefined, string[]>()
  function isSecondCopy(name: string, folder: string): boolean {
    return realpathSync(folder) !== (findPackage(name, appDir) ?? findPackage(name, ownDir))
  }

  return (id, importer = '') => {
    const { folder, name } = PACKAGE_FILE.exec(id)?.groups ?? {}
    if (!folder || !name) return false
    if (bundled.has(folder)) return true

    // A bundled package takes its dependencies along. Left to Nitro, one could take a name that the app's libraries need,
    // or be imported by a path that is not there. A peer that the app has, such as Vue, stays shared.
    const importersDependencies = bundled.get(PACKAGE_FILE.exec(importer)?.groups?.folder)
    const isOurConcern = (importersDependencies !== undefined || ownDependencies.includes(name)) && existsSync(folder)
    if (isOurConcern && (importersDependencies?.includes(name) || isSecondCopy(name, folder))) bundled.set(folder, readDependencies(folder))
    return bundled.has(folder)
  }
}

function readDependencies(folder: string): string[] {
  const text = readFileSync(join(folder, 'package.json'), 'utf8')
  const manifest = JSON.parse(text) as { dependencies?: object, optionalDependencies?: object }
  return Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })
}

function isOwnSource(path: string | undefined): boolean {
  return Boolean(path?.startsWith(`${ownPath()}/`) && !path.startsWith(ownPath('node_modules')))
}
