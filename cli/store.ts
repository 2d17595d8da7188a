import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { workspaceOperations } from '../domain/operations'
import type { Place } from '../server/auth/providers/local/erase-accounts'
import { parseSettings } from '../server/auth/settings/parse'
import type { RawSettings } from '../server/auth/settings/raw'
import { builtInStores } from '../server/auth/stores/built-in'
import type { WorkspaceStoreRegistryItem } from '../server/auth/stores/built-in'
import { peekFormat } from '../server/auth/stores/sqlite/peek-format'
import { sqliteSettings } from '../server/auth/stores/sqlite/settings'
import { err } from '../shared/errors'
import type { AuthWorkspaceStore } from '../shared/store'
import type { Project } from './command'
import { inspectEnvironment } from './environment/resolve'

export function selectedStoreId(env: RawSettings): string {
  return env.NUXT_AUTH_STORE?.toLowerCase() ?? 'convex'
}

export function accountsPlaceOf(env: RawSettings): Place {
  return selectedStoreId(env) === 'postgres' ? 'postgres' : 'file'
}

export function findSelectedStore(env: RawSettings): WorkspaceStoreRegistryItem | undefined {
  return builtInStores.find(({ id }) => id === selectedStoreId(env))
}

export function requireSelectedStore(env: RawSettings): WorkspaceStoreRegistryItem {
  const item = findSelectedStore(env)
  if (item) return item
  const known = builtInStores.map(({ id }) => id).join(', ')
  throw err('ERR_SETTINGS', `NUXT_AUTH_STORE names a store that only the app itself can open. The command line knows: ${known}.`)
}

export function sqlitePathOf(rootDir: string, env: RawSettings): string {
  return resolve(rootDir, parseSettings(sqliteSettings, env).NUXT_AUTH_SQLITE_PATH)
}

export function openProjectStore({ rootDir, realEnv }: Project): Promise<AuthWorkspaceStore> {
  return openStore(rootDir, inspectEnvironment(rootDir, realEnv).env)
}

/** The store that the server uses under `env`. It must be there already. */
export async function openStore(rootDir: string, env: RawSettings): Promise<AuthWorkspaceStore> {
  const item = requireSelectedStore(env)
  if (item.id === 'postgres') await requireOwnSchema(env)
  if (item.id !== 'sqlite') return item.create({ settings: env })

  const path = sqlitePathOf(rootDir, env)
  await requireOwnDatabase(path)
  return item.create({ settings: { ...env, NUXT_AUTH_SQLITE_PATH: path } })
}

/** Opening the store would create the file, or add our tables to somebody else's. */
export async function requireOwnDatabase(path: string): Promise<void> {
  if (!existsSync(path)) {
    const advice = 'Run this in the app\'s folder, set NUXT_AUTH_SQLITE_PATH, or start the app once.'
    throw err('ERR_SETTINGS', `There is no database at ${path}. ${advice}`)
  }
  try {
    if (await peekFormat(path, workspaceOperations.name) === 0) throw new Error('It holds other data.')
  }
  catch (cause) {
    const message = `${path} cannot be read as a Gatehouse database. Check NUXT_AUTH_SQLITE_PATH and the file's permissions.`
    throw err('ERR_SETTINGS', message, { cause })
  }
}

/** The same for Postgres, where `DATABASE_URL` may well name the database of some other app. */
export async function requireOwnSchema(env: RawSettings): Promise<void> {
  const { peekVersion } = await import('../server/auth/stores/postgres/migrate')
  if (await peekVersion(env, workspaceOperations.name) > 0) return
  throw err('ERR_SETTINGS', 'Postgres holds no Gatehouse data. '
    + 'Check NUXT_AUTH_POSTGRES_URL and NUXT_AUTH_POSTGRES_SCHEMA, or start the app once.')
}
