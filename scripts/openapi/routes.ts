import { existsSync, readdirSync } from 'node:fs'
import { join, sep } from 'node:path'
import type { AuthorizedHandler } from '../../server/auth/guards/authorized-handler'

export interface Route {
  file: string
  /** In upper case; `ALL` for a file that names none. */
  method: string
  /** As the file spells it, like `/api/workspaces/[workspaceId]`. */
  pattern: string
  handler: AuthorizedHandler<unknown>
}

const PREFIX_BY_FOLDER = { api: '/api', routes: '' }
const ROUTE_FILE = /^(.*?)(?:\/index)?(?:\.(get|post|put|patch|delete))?\.ts$/

/** The server routes of one layer, found as Nitro finds them: by file. */
export async function loadRoutes(layerDir: string): Promise<Route[]> {
  const routes: Route[] = []
  for (const [folder, prefix] of Object.entries(PREFIX_BY_FOLDER)) {
    const directory = join(layerDir, 'server', folder)
    const names = existsSync(directory) ? readdirSync(directory, { recursive: true, encoding: 'utf8' }) : []

    for (const name of names.map(name => name.replaceAll(sep, '/')).filter(name => name.endsWith('.ts')).sort()) {
      const [, pattern = '', method = 'all'] = ROUTE_FILE.exec(`${prefix}/${name}`) ?? []
      const file = join(directory, name)
      // One at a time: jiti hands a half-loaded module to imports that overlap.
      const { default: handler } = await import(file) as { default: Route['handler'] }
      routes.push({ file, method: method.toUpperCase(), pattern, handler })
    }
  }
  return routes
}
