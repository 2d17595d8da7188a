import { createRemoteJWKSet } from 'jose'
import { authError } from '../../../../shared/errors'
import { parseSettings } from '../../settings/parse'
import type { RawSettings } from '../../settings/raw'
import { workosSettings } from './settings'

const TIMEOUT_MS = 3000

export async function diagnoseWorkos(raw: RawSettings): Promise<string> {
  const settings = parseSettings(workosSettings, raw)
  const { userManagement } = (await import('./sdk')).createWorkosSdk(settings)

  const keysUrl = new URL(userManagement.getJwksUrl(settings.NUXT_AUTH_WORKOS_CLIENT_ID))
  await createRemoteJWKSet(keysUrl, { timeoutDuration: TIMEOUT_MS }).reload().catch((cause: unknown) => {
    const message = 'WorkOS gives no keys for NUXT_AUTH_WORKOS_CLIENT_ID. Check it, and NUXT_AUTH_WORKOS_API_URL if that is set.'
    throw authError('provider', message, cause)
  })
  await userManagement.listUsers({ limit: 1 }).catch((cause: unknown) => {
    throw authError('provider', 'WorkOS does not answer to NUXT_AUTH_WORKOS_API_KEY. Copy it again from the dashboard.', cause)
  })
  return 'WorkOS knows the client id and accepts the API key.'
}
