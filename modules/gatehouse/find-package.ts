import { existsSync, realpathSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** The real folder of the package that Node would find from `directory`. The command line asks too, and must not load Nuxt for it. */
export function findPackage(name: string, directory: string): string | undefined {
  const folder = join(directory, 'node_modules', name)
  if (existsSync(folder)) return realpathSync(folder)
  return dirname(directory) === directory ? undefined : findPackage(name, dirname(directory))
}
