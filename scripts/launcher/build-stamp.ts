import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildsProviderIn } from '../../modules/gatehouse/embedded'
import type { RawSettings } from '../../server/auth/settings/raw'

export const SERVER_ENTRY = '.output/server/index.mjs'
/** Inside `.output/`, which any other build empties first. */
const STAMP_FILE = '.output/.launcher-stamp'

const SOURCES = [
  'app', 'convex', 'domain', 'layers', 'modules', 'public', 'server', 'shared',
  'nuxt.config.ts', 'gatehouse.access.ts', '.nuxtrc', '.nuxtignore', 'tsconfig.json', 'package.json', 'package-lock.json',
]
const NOT_SOURCE = /^(?:node_modules|\.nuxt|\.output|\.data|\.DS_Store|README\.md|.+\.(?:test|spec)\.ts)$/

/** A digest of all that goes into a build. */
export function fingerprintBuild(rootDir: string, env: RawSettings): string {
  const settings = [env.SSR_AUTH_ENABLED, buildsProviderIn(env), env.NUXT_APP_BASE_URL]
  const files = SOURCES.flatMap(path => listFiles(rootDir, path)).map(path => [path, sha256(readFileSync(join(rootDir, path)))])
  return sha256(JSON.stringify([settings, files]))
}

export function isBuilt(rootDir: string, fingerprint: string): boolean {
  return [SERVER_ENTRY, STAMP_FILE].every(path => existsSync(join(rootDir, path)))
    && readFileSync(join(rootDir, STAMP_FILE), 'utf8') === fingerprint
}

export function stampBuild(rootDir: string, fingerprint: string): void {
  writeFileSync(join(rootDir, STAMP_FILE), fingerprint)
}

function listFiles(rootDir: string, path: string): string[] {
  const stats = statSync(join(rootDir, path), { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return stats?.isFile() ? [path] : []
  const names = readdirSync(join(rootDir, path)).filter(name => !NOT_SOURCE.test(name)).sort()
  return names.flatMap(name => listFiles(rootDir, `${path}/${name}`))
}

function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex')
}
