import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { createJiti } from 'jiti'
import type { AccessDeclaration } from '../shared/access/declaration'
import { installAccess } from '../shared/access/roles'
import { err } from '../shared/errors'

/** Makes the app's own capabilities known to the commands. */
export async function loadAppAccess(rootDir: string): Promise<void> {
  const file = join(rootDir, 'gatehouse.access.ts')
  if (!existsSync(file)) return
  installAccess(await createJiti(import.meta.url).import<AccessDeclaration>(file, { default: true }).catch((cause: Error) => {
    throw err('ERR_SETTINGS', `gatehouse.access.ts cannot be loaded: ${cause.message}`)
  }))
}
