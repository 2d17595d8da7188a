import process from 'node:process'
import { defineNitroPlugin } from 'nitropack/runtime'
import { installAccess } from '../../shared/access/roles'
import { platform } from '../auth/hosting/platform'
import { serveOnDemand } from '../auth/hosting/serverless'
import { installLanguages } from '../auth/http/language'
import { installPolicies } from '../auth/policies/install'
import { installResources } from '../auth/records/resources'
import { isAuthEnabled, publishSetting, selectedProviderId, useSettings } from '../auth/settings/runtime'
import { startMaintenanceTimer } from '../auth/upkeep/maintenance'
import { start } from '../auth/upkeep/startup'
import access from '#gatehouse/access'
import declaredRoutes from '#gatehouse/declarations'
import languages from '#gatehouse/messages'
import policyFiles from '#gatehouse/policies'
import resourceFiles from '#gatehouse/resources'

export default defineNitroPlugin((nitroApp) => {
  installAccess(access)
  installLanguages(languages)
  if (!isAuthEnabled() || import.meta.prerender) return
  publishSetting('NUXT_PUBLIC_AUTH_PROVIDER', selectedProviderId())
  const policyFaults = [...installResources(resourceFiles), ...installPolicies(policyFiles, useSettings())]

  if (platform.isServerless) return serveOnDemand(nitroApp, refuseRequests => start(policyFaults, refuseRequests, declaredRoutes))

  // Deferred until every plugin has registered its providers and stores.
  queueMicrotask(async () => {
    await start(policyFaults, () => process.exit(1), declaredRoutes)
    startMaintenanceTimer()
  })
})
