import { accessSync, constants, existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { authError, err, isGatehouseError } from '../../../../shared/errors'
import { isHttpUrl } from '../../settings/fields'
import { parseSettings } from '../../settings/parse'
import type { RawSettings } from '../../settings/raw'
import { describeSite } from '../../settings/site'
import { refuseNewerFormat } from '../../stores/sql/schema'
import { peekFormat } from '../../stores/sqlite/peek-format'
import { sqliteSettings } from '../../stores/sqlite/settings'
import { identityMigrations } from './migrations'
import { POSTGRES_IDENTITY_TABLES, postgresIdentityMigrations } from './postgres-migrations'
import { identityPathBeside } from './settings'
import { callbackUrlOf, listBuiltInSocialProviders } from './social-providers'

export async function diagnoseLocal(settings: RawSettings, rootDir: string): Promise<string> {
  const isOnPostgres = settings.NUXT_AUTH_STORE?.toLowerCase() === 'postgres'
  const accounts = isOnPostgres ? await diagnosePostgres(settings) : await diagnoseFile(settings, rootDir)
  return [accounts, ...describeSocialProviders(settings)].join(' ')
}

/** It asks no provider: only a sign-in can test a client's keys. */
function describeSocialProviders(settings: RawSettings): string[] {
  const { NUXT_PUBLIC_SITE_URL: siteUrl = '', NUXT_APP_BASE_URL: baseUrl } = settings
  return listBuiltInSocialProviders(settings).map(({ id, label }) => {
    if (!isHttpUrl(siteUrl)) return `${label} is offered.`
    return `${label} is offered, and must know ${callbackUrlOf(describeSite(siteUrl, baseUrl), id)} as a redirect URI.`
  })
}

async function diagnosePostgres(settings: RawSettings): Promise<string> {
  const { connectToPostgres } = await import('../../stores/postgres/database')
  const { peekVersion, requireWriteRights } = await import('../../stores/postgres/migrate')
  const version = await peekVersion(settings, 'identity').catch((cause: unknown) => {
    if (isGatehouseError(cause)) throw cause
    const message = 'Postgres, which holds the accounts, gives no answer. Check that it is up, and NUXT_AUTH_POSTGRES_URL.'
    throw authError('provider', message, cause)
  })
  const database = await connectToPostgres(settings)
  if (version === 0) return `There are no accounts yet. The server will keep them in Postgres, in the schema ${database.schema}.`

  refuseNewerFormat('NUXT_AUTH_POSTGRES_URL', 'identity', version, postgresIdentityMigrations(database.schema).length)
  await requireWriteRights(database, POSTGRES_IDENTITY_TABLES)
  return `Accounts are kept in Postgres, in the schema ${database.schema}.`
}

async function diagnoseFile(settings: RawSettings, rootDir: string): Promise<string> {
  const path = resolve(rootDir, identityPathBeside(parseSettings(sqliteSettings, settings).NUXT_AUTH_SQLITE_PATH))
  if (!existsSync(path)) return `There are no accounts yet. The server will keep them in ${path}.`

  const format = await readFormat(path).catch((cause: unknown) => {
    throw err('ERR_SETTINGS', `${path} cannot be used for accounts. Let the app read and write it, or restore it from a backup.`, { cause })
  })
  const knownFormat = identityMigrations.length
  if (format > knownFormat) {
    throw err('ERR_SETTINGS', `${path} has format ${format}, and this release knows only ${knownFormat}. Run the newer release.`)
  }
  return `Accounts are kept in ${path}.`
}

async function readFormat(path: string): Promise<number> {
  accessSync(path, constants.R_OK | constants.W_OK)
  return peekFormat(path, 'identity')
}
