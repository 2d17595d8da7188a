import process from 'node:process'
import { isGatehouseError } from '../../../shared/errors'
import { reportError } from '../../../shared/report'
import { readSwitch } from '../../../shared/setting-text'
import { asAdmittingStore, isByInvitation } from '../account/sign-up'
import { startStoreFeed } from '../cache/store-feed'
import { findDeclarationFaults, loadDeclarationFaults } from '../guards/declaration'
import type { DeclaredRoute } from '../guards/declaration'
import { findHostFaults, platform } from '../hosting/platform'
import { notifierSettings } from '../notifier/settings'
import { createProvider, providerRegistry } from '../providers/selected'
import { coreSettings } from '../settings/core'
import { credentialSettings } from '../settings/credentials'
import { findSettingFaults } from '../settings/parse'
import { findBindingFaults } from '../settings/raw'
import { BUILT_IN_ORDER } from '../settings/registry'
import type { RegistryItem } from '../settings/registry'
import { selectedProviderId, selectedStoreId, useSettings } from '../settings/runtime'
import { storeRegistry, useWorkspaceStore } from '../stores/selected'
import { requireWritable } from '../stores/writable'
import { leftOut, unselectedProviders } from '#gatehouse/build'

/** Logs what keeps the server from working, and calls `stop`. For a fault in the settings that is at once, before any request. */
export async function start(policyFaults: string[], stop: () => void, routes: readonly DeclaredRoute[] = []): Promise<void> {
  const settingFaults = [...findStartupFaults(), ...policyFaults, ...findDeclarationFaults(routes)]
  const faults = settingFaults.length > 0 ? settingFaults : (await Promise.all([findOpeningFaults(), loadDeclarationFaults(routes)])).flat()
  if (faults.length === 0) return void startStoreFeed().catch(reportError)
  console.error(`Gatehouse cannot start:\n${faults.map(fault => `  - ${fault}`).join('\n')}`)
  stop()
}

/** One sentence for each setting that keeps the selected provider or store from working. */
function findStartupFaults(): string[] {
  const provider = providerRegistry.find(selectedProviderId())
  const store = storeRegistry.find(selectedStoreId())
  const definitions = [coreSettings, credentialSettings, notifierSettings, provider?.settings, store?.settings]
  const faults = [
    ...definitions.flatMap(definition => definition ? findSettingFaults(definition, useSettings()) : []),
    ...findBindingFaults(process.env),
    ...findLeftOutFaults(),
    ...findHostFaults({ provider: builtInIdOf(provider), store: builtInIdOf(store) }, import.meta.preset),
  ]
  if (platform.isWorker && readSwitch(useSettings().NUXT_AUTH_CACHE ?? 'false')) {
    faults.push('NUXT_AUTH_CACHE is on, but a Worker cannot keep the socket that tells it of revocations. Unset it.')
  }
  // Two definitions may fault the same setting.
  return [...new Map(faults.map(fault => [fault.split(' ')[0], fault])).values()]
}

/** One sentence for each setting that selects a built-in part which this build does not hold, and the app has not replaced. */
function findLeftOutFaults(): string[] {
  const [providerId, storeId] = [selectedProviderId(), selectedStoreId()]
  const { NUXT_AUTH_SMTP_URL, NUXT_AUTH_NOVU_SECRET_KEY } = useSettings()
  const selected: { setting: string, kind: keyof typeof leftOut, id: string, isNeeded: boolean }[] = [
    { setting: 'NUXT_AUTH_PROVIDER', kind: 'providers', id: providerId, isNeeded: !providerRegistry.find(providerId) },
    { setting: 'NUXT_AUTH_STORE', kind: 'stores', id: storeId, isNeeded: !storeRegistry.find(storeId) },
    { setting: 'NUXT_AUTH_SMTP_URL', kind: 'notifiers', id: 'smtp', isNeeded: Boolean(NUXT_AUTH_SMTP_URL) },
    { setting: 'NUXT_AUTH_NOVU_SECRET_KEY', kind: 'notifiers', id: 'novu', isNeeded: Boolean(NUXT_AUTH_NOVU_SECRET_KEY) },
  ]
  return selected.filter(({ isNeeded }) => isNeeded).flatMap(({ setting, kind, id }) => {
    if (leftOut[kind].includes(id)) {
      return `${setting} selects ${id}, which this build leaves out. Change it, or add ${id} to gatehouse.${kind} and build again.`
    }
    const isUnbuilt = kind === 'providers' && unselectedProviders.includes(id)
    return isUnbuilt ? `${setting} is ${id}, which this build leaves out. Build again with it selected.` : []
  })
}

/** Opens the store, and a built-in provider, ahead of the first request. An outage may pass, so only a fault in the settings counts. */
async function findOpeningFaults(): Promise<string[]> {
  const provider = providerRegistry.find(selectedProviderId())
  const outcomes = await Promise.allSettled([openStore(), provider?.order === BUILT_IN_ORDER && createProvider(provider)])
  const faults = new Set<string>()
  for (const { reason } of outcomes.filter(outcome => outcome.status === 'rejected')) {
    if (isGatehouseError(reason) && reason.code === 'ERR_SETTINGS') faults.add(reason.message)
    else reportError(reason)
  }
  return [...faults]
}

/** An app's own store is sent no write that it did not ask for. It can throw `ERR_SETTINGS` as it is created. */
async function openStore(): Promise<void> {
  const store = await useWorkspaceStore()
  if (isByInvitation()) asAdmittingStore(store)
  if (builtInIdOf(storeRegistry.find(selectedStoreId()))) await requireWritable(store)
}

function builtInIdOf(item: RegistryItem<unknown> | undefined): string | undefined {
  return item?.order === BUILT_IN_ORDER ? item.id : undefined
}
