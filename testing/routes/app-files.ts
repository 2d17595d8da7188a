// Finds an app's server files as Nuxt and Nitro do, without building it.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, resolve, sep } from 'node:path'
import { loadNuxtConfig } from 'nuxt/kit'
import type { NuxtOptions } from 'nuxt/schema'

export interface SourceFile {
  /** Below the folder that was searched, like `notes/[id].get.ts`. */
  name: string
  path: string
}

export interface RouteFile {
  path: string
  /** As h3's router takes it, like `/api/notes/:id`. */
  pattern: string
  method: string | undefined
}

export interface AppFiles {
  config: NuxtOptions
  accessFile: string | undefined
  /** Each after those whose exports it names. */
  utils: string[]
  plugins: string[]
  policies: SourceFile[]
  resources: SourceFile[]
  middleware: string[]
  routes: RouteFile[]
}

const OWN_DIR = resolve(import.meta.dirname, '../..')
const SOURCE_FILE = /(?<!\.d|\.test|\.spec)\.m?[jt]s$/
const ROUTE_NAME = /^(?<route>.*?)(?:\.(?<method>get|head|post|put|patch|delete|options))?(?:\.(?<only>dev|prod|prerender))?\.m?[jt]s$/

export async function findAppFiles(rootDir: string): Promise<AppFiles> {
  // Not `.env`: it names real databases and mail servers.
  const config = await loadNuxtConfig({ cwd: rootDir, dotenv: false })
  const layers = config._layers.map(({ cwd, config: { serverDir = 'server', dir } }) => ({
    root: resolve(cwd),
    server: resolve(cwd, serverDir),
    shared: resolve(cwd, dir?.shared ?? 'shared'),
  }))
  const apps = layers.filter(({ root }) => root !== OWN_DIR)
  if (apps.length === layers.length) {
    throw new Error(`${rootDir} holds no Nuxt app that extends nuxt-gatehouse. Run vitest in the folder of your nuxt.config.ts.`)
  }

  const serverFiles = (folder: string, among = layers): SourceFile[] => among.flatMap(({ server }) => listSources(join(server, folder)))
  const utils = [...apps.flatMap(({ shared }) => listSources(join(shared, 'utils'))), ...serverFiles('utils', apps)]
  return {
    config,
    accessFile: layers.map(({ root }) => join(root, 'gatehouse.access.ts')).find(path => existsSync(path)),
    utils: orderByUse(utils.map(({ path }) => path)),
    // Ours would open the real store, and exit on a fault.
    plugins: serverFiles('plugins', apps).map(({ path }) => path),
    policies: serverFiles('policies'),
    resources: serverFiles('resources'),
    middleware: serverFiles('middleware').map(({ path }) => path),
    routes: [...serverFiles('api').flatMap(file => toRoute('/api', file)), ...serverFiles('routes').flatMap(file => toRoute('', file))],
  }
}

function listSources(directory: string): SourceFile[] {
  const names = existsSync(directory) ? readdirSync(directory, { recursive: true, encoding: 'utf8' }) : []
  return names.filter(name => SOURCE_FILE.test(name)).sort().map(name => ({ name: name.replaceAll(sep, '/'), path: join(directory, name) }))
}

/** None for a file that a production build would not hold. */
function toRoute(prefix: string, { name, path }: SourceFile): RouteFile[] {
  const { route = '', method, only = 'prod' } = ROUTE_NAME.exec(name)?.groups ?? {}
  const pattern = `${prefix}/${route}`
    .replace(/\([^(/]+\)\//g, '')
    .replace(/\[\.{3}\]/g, '**')
    .replace(/\[\.{3}([^\]]+)\]/g, '**:$1')
    .replace(/\[([^/\]]+)\]/g, ':$1')
    .replace(/\/index$/, '')
  return only === 'prod' ? [{ path, pattern: pattern || '/', method }] : []
}

/** Auto-imports become globals here, so a file that uses another's export as it loads must come after it. */
function orderByUse(paths: string[]): string[] {
  const files = paths.map((path) => {
    const text = readFileSync(path, 'utf8')
    const exported = [...text.matchAll(/^export (?:async )?(?:const|let|class|enum|function\*?) +([\w$]+)/gm)].map(([, name]) => name!)
    return { path, exported, words: new Set(text.match(/[\w$]+/g)) }
  })
  const visited = new Set<object>()
  const ordered: string[] = []

  function visit(file: typeof files[number]): void {
    if (visited.has(file)) return
    visited.add(file)
    files.filter(({ exported }) => exported.some(name => file.words.has(name))).forEach(visit)
    ordered.push(file.path)
  }
  files.forEach(visit)
  return ordered
}
