import type { z } from 'zod'
import { authError } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import type { ClerkSettings } from './settings'

const API_VERSION = '2026-05-12'
const TIMEOUT_MS = 3000

/** The resource, or null if Clerk answers with one of the `absent` statuses. Anything else is an outage, and throws. */
type Call = <Resource>(path: string, schema: z.ZodType<Resource>, absent?: readonly number[]) => Promise<Resource | null>

export interface BackendApi {
  url: string
  headers: Record<string, string>
  get: Call
  post: Call
}

/** Clerk's own client has no timeout, and in places reports an outage as "signed out". */
export function createBackendApi(settings: ClerkSettings): BackendApi {
  const url = `${settings.NUXT_CLERK_API_URL}/v1`
  const headers = { 'authorization': `Bearer ${settings.NUXT_CLERK_SECRET_KEY}`, 'clerk-api-version': API_VERSION }

  const callWith = (init: RequestInit): Call => async (path, schema, absent = [404]) => {
    try {
      // A redirect is not followed, since the secret key would go along. Workers refuse `redirect: 'error'`.
      const response = await fetch(url + path, { headers, ...init, redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) })
      if (response.ok) return schema.parse(await response.json())
      await response.body?.cancel()
      if (absent.includes(response.status)) return null
      throw new Error(`HTTP ${response.status}${response.status === 401 ? '. Check NUXT_CLERK_SECRET_KEY.' : ''}`)
    }
    catch (cause) {
      throw authError('provider', inEnglish('outage.backendApi', { provider: 'Clerk' }), cause)
    }
  }

  return {
    url,
    headers,
    get: callWith({}),
    post: callWith({ method: 'POST', body: '{}', headers: { ...headers, 'content-type': 'application/json' } }),
  }
}
