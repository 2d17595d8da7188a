import { findProviderCheck, PROVIDER_CHECKS } from '../../modules/gatehouse/provider-checks'
import { DEFAULT_PROVIDER } from '../../modules/gatehouse/selection'
import { notifierSettings } from '../../server/auth/notifier/settings'
import { coreSettings } from '../../server/auth/settings/core'
import { credentialSettings } from '../../server/auth/settings/credentials'
import type { RawSettings } from '../../server/auth/settings/raw'
import { builtInStores } from '../../server/auth/stores/built-in'
import { requireWritable } from '../../server/auth/stores/writable'
import { authError, isGatehouseError } from '../../shared/errors'
import type { Project } from '../command'
import { inspectEnvironment } from '../environment/resolve'
import type { ResolvedEnvironment } from '../environment/resolve'
import { readSite } from '../environment/site'
import { explain } from '../failure'
import { findSelectedStore, openStore, selectedStoreId } from '../store'
import { judgeUnknownName, settingFaults } from './findings'
import type { Finding } from './findings'

const ADDRESS_SETTINGS: Record<string, string> = {
  convex: 'CONVEX_URL',
  sqlite: 'NUXT_AUTH_SQLITE_PATH',
  postgres: 'NUXT_AUTH_POSTGRES_URL',
}

export function examine({ rootDir, realEnv }: Project): Promise<Finding[]> {
  return attempt('settings', async () => {
    const resolved = inspectEnvironment(rootDir, realEnv)
    const [provider, store] = await Promise.all([
      attempt('provider', () => checkProvider(rootDir, resolved.env)),
      attempt('store', () => checkStore(rootDir, resolved.env)),
    ])
    return [...checkSettings(resolved), ...provider, ...store, ...checkNotifier(resolved.env)]
  })
}

/** A check that throws has found a fault, and the others still run. */
function attempt(check: Finding['check'], run: () => Promise<Finding[]>): Promise<Finding[]> {
  return run().catch((error: unknown) => [{ check, status: 'fault', message: explain(error) }])
}

function checkSettings({ env, notes }: ResolvedEnvironment): Finding[] {
  const secretNotes = env.NUXT_APP_SECRET
    ? []
    : ['App secret: none yet. `npm start` creates one; a server started in another way needs NUXT_APP_SECRET.']
  const choices = [...notes, ...secretNotes].map((message): Finding => ({ check: 'settings', status: 'note', message }))
  const faults = [coreSettings, credentialSettings].flatMap(definition => settingFaults('settings', definition, env))
  if (faults.length > 0) return [...choices, ...faults]
  return [...choices, { check: 'settings', status: 'ok', message: `Links lead to ${readSite(env).url}.` }]
}

async function checkProvider(rootDir: string, env: RawSettings): Promise<Finding[]> {
  const name = env.NUXT_AUTH_PROVIDER ?? DEFAULT_PROVIDER
  const provider = findProviderCheck(name)
  if (!provider) return [judgeUnknownName('provider', name, PROVIDER_CHECKS, rootDir)]
  const faults = settingFaults('provider', provider.settings, env)
  if (faults.length > 0) return faults
  const diagnosis = await provider.diagnose(env, rootDir)
  return [{ check: 'provider', status: 'ok', message: `${provider.id}: ${diagnosis}` }]
}

async function checkStore(rootDir: string, env: RawSettings): Promise<Finding[]> {
  const item = findSelectedStore(env)
  if (!item) return [judgeUnknownName('store', selectedStoreId(env), builtInStores, rootDir)]
  const faults = settingFaults('store', item.settings, env)
  if (faults.length > 0) return faults

  function rethrowWithAdvice(error: unknown): never {
    if (isGatehouseError(error) && (error.code !== 'ERR_AUTH' || error.cause === undefined)) throw error
    const advice = `The ${item!.id} store gives no answer. Check that it is up, and ${ADDRESS_SETTINGS[item!.id]}.`
    throw authError('store', advice, isGatehouseError(error) ? error.cause : error)
  }
  const store = await openStore(rootDir, env).catch(rethrowWithAdvice)
  // Any read fails on missing functions or a format that this release does not know.
  const hasAdmin = await store.hasActiveAdmin().catch(rethrowWithAdvice)
  await requireWritable(store)
  return [
    { check: 'store', status: 'ok', message: `${item.id}: It takes reads and writes, in a format that this release knows.` },
    hasAdmin
      ? { check: 'admin', status: 'ok', message: 'There is an active administrator.' }
      : { check: 'admin', status: 'note', message: 'There is no administrator. Run `gatehouse setup-link`, or `gatehouse grant USER`.' },
  ]
}

function checkNotifier(env: RawSettings): Finding[] {
  const faults = settingFaults('notifier', notifierSettings, env)
  if (faults.length > 0) return faults
  const carrier = (env.NUXT_AUTH_NOVU_SECRET_KEY && 'Novu') || (env.NUXT_AUTH_SMTP_URL && 'SMTP')
  if (carrier) return [{ check: 'notifier', status: 'ok', message: `Mail goes through ${carrier}. None was sent to try it.` }]
  const message = 'Mail is printed to the console. To send it, set NUXT_AUTH_SMTP_URL or NUXT_AUTH_NOVU_SECRET_KEY.'
  return [{ check: 'notifier', status: 'note', message }]
}
