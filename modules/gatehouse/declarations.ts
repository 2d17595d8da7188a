import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import type { Nitro } from 'nitropack/types'
import { addServerTemplate, addTypeTemplate, getLayerDirectories, resolveAlias } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { isInside, ownPath } from './paths'
import { DEFINER, readDeclaration } from './route-source'

const MODULE_ID = '#gatehouse/declarations'
const SOURCE_FILE = /\.[cm]?[jt]sx?$/
const PLAIN_DEFINERS = /\b(?:define\w*(?:Event|WebSocket)Handler|(?:cachedE|e)ventHandler)\b/

/** Hands the server what the app's routes declare, so that it can refuse to start on a wrong one without loading them all. */
export function collectDeclarations(nuxt: Nuxt): void {
  const serverDirectories = getLayerDirectories(nuxt).map(({ server }) => server).filter(directory => !isInside(directory, 'server'))
  let nitro: Nitro
  nuxt.hook('nitro:init', created => void (nitro = created))

  addServerTemplate({
    filename: MODULE_ID,
    getContents() {
      const { scannedHandlers, options } = nitro
      const handlers = [...scannedHandlers, ...options.handlers].map(({ handler }) => resolveAlias(handler, nuxt.options.alias))
      const files = [...new Set(handlers)].filter(file => !isInside(file, 'server') && SOURCE_FILE.test(file) && existsSync(file))
      return writeDeclarations(files, serverDirectories, nuxt.options.rootDir)
    },
  })
  addTypeTemplate({
    filename: 'types/gatehouse-declarations.d.ts',
    getContents: () => `declare module '${MODULE_ID}' {
      const routes: import(${JSON.stringify(ownPath('server/auth/guards/declaration'))}).DeclaredRoute[]
      export default routes
    }`,
  }, { nitro: true, nuxt: true, node: true })
}

export function writeDeclarations(routeFiles: string[], serverDirectories: string[], rootDir: string): string {
  const wrappers = serverDirectories.flatMap(listSourceFiles).filter(file => !routeFiles.includes(file))
  const hasWrapper = wrappers.some(file => readFileSync(file, 'utf8').includes(DEFINER))

  const entries = routeFiles.flatMap((file) => {
    const source = readFileSync(file, 'utf8')
    const mayUseWrapper = hasWrapper && !PLAIN_DEFINERS.test(source) && serverDirectories.some(directory => file.startsWith(directory))
    if (!source.includes(DEFINER) && !mayUseWrapper) return []
    const declaration = tryToRead(source, file)
    const known = declaration === undefined ? `load: () => import(${JSON.stringify(file)})` : `declaration: ${declaration}`
    return [`{ file: ${JSON.stringify(relative(rootDir, file))}, ${known} }`]
  })
  return `export default [\n${entries.join(',\n')}\n]`
}

/** The bundler reports a syntax error better, and may know syntax that our parser does not. */
function tryToRead(source: string, file: string): string | undefined {
  try {
    return readDeclaration(source, file)
  }
  catch {
    return undefined
  }
}

function listSourceFiles(directory: string): string[] {
  if (!existsSync(directory)) return []
  const entries = readdirSync(directory, { recursive: true, withFileTypes: true })
  return entries.filter(entry => entry.isFile() && SOURCE_FILE.test(entry.name)).map(entry => join(entry.parentPath, entry.name))
}
