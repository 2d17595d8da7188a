import { defineNitroPlugin } from 'nitropack/runtime'
import { findSettingFaults, parseSettings } from '../../settings/parse'
import { BUILT_IN_ORDER } from '../../settings/registry'
import { publishSetting, selectedProviderId, useSettings } from '../../settings/runtime'
import { registerAuthProvider } from '../selected'
import { clerkSettings } from './settings'

export default defineNitroPlugin(() => {
  registerAuthProvider({
    id: 'clerk',
    order: BUILT_IN_ORDER,
    settings: clerkSettings,
    async create({ settings }) {
      const { createClerkProvider } = await import('./provider')
      return createClerkProvider(parseSettings(clerkSettings, settings))
    },
  })

  // The check at start names the faults, and exits.
  if (selectedProviderId() !== 'clerk' || findSettingFaults(clerkSettings, useSettings()).length > 0) return

  // Clerk's own module reads the runtime config, which knows nothing of aliases, quotes or stray spaces.
  for (const [name, value] of Object.entries(parseSettings(clerkSettings, useSettings()))) {
    if (value !== undefined) publishSetting(name, value)
  }
})
