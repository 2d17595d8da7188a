import { createPublicKey } from 'node:crypto'
import { z } from 'zod'
import { authError, err, isGatehouseError } from '../../../../shared/errors'
import { parseSettings } from '../../settings/parse'
import type { RawSettings } from '../../settings/raw'
import { createBackendApi } from './backend-api'
import { clerkSettings } from './settings'
import type { ClerkSettings } from './settings'

const TIMEOUT_MS = 3000
/** The RSA modulus of each key, which tells one instance from another. */
const moduliSchema = z.object({ keys: z.array(z.object({ n: z.string() })) }).transform(({ keys }) => keys.map(({ n }) => n))

export async function diagnoseClerk(raw: RawSettings): Promise<string> {
  const settings = parseSettings(clerkSettings, raw)
  const moduli = await fetchBackendModuli(settings)

  if (!(await fetchFrontendModuli(settings, raw.NUXT_PUBLIC_SITE_URL)).some(modulus => moduli.includes(modulus))) {
    throw err('ERR_SETTINGS', 'NUXT_PUBLIC_CLERK_PUBLISHABLE_KEY and NUXT_CLERK_SECRET_KEY belong to different Clerk instances. '
      + 'Copy both from one "API keys" page.')
  }
  const { NUXT_CLERK_JWT_KEY: pem } = settings
  if (pem && !moduli.includes(createPublicKey(pem).export({ format: 'jwk' }).n ?? '')) {
    throw err('ERR_SETTINGS', 'NUXT_CLERK_JWT_KEY is not a key of this Clerk instance. Copy the JWKS public key again, or leave it unset.')
  }
  return 'Clerk accepts the secret key, and the keys belong to one instance.'
}

async function fetchBackendModuli(settings: ClerkSettings): Promise<string[]> {
  const moduli = await createBackendApi(settings).get('/jwks', moduliSchema, [401, 403]).catch((error: unknown) => {
    const cause = isGatehouseError(error) ? error.cause : error
    const message = 'Clerk\'s Backend API gives no usable answer. Check the network, and NUXT_CLERK_API_URL if you set it.'
    throw authError('provider', message, cause)
  })
  if (!moduli) throw err('ERR_SETTINGS', 'Clerk refuses NUXT_CLERK_SECRET_KEY. Copy it again from "API keys" in the Clerk dashboard.')
  return moduli
}

async function fetchFrontendModuli(settings: ClerkSettings, siteUrl?: string): Promise<string[]> {
  try {
    const response = await fetch(`${frontendApiUrl(settings, siteUrl)}/.well-known/jwks.json`, { signal: AbortSignal.timeout(TIMEOUT_MS) })
    if (!response.ok) throw new Error(`HTTP ${response.status}`)
    return moduliSchema.parse(await response.json())
  }
  catch (cause) {
    throw authError('provider', 'Clerk\'s Frontend API gives no keys. '
      + 'Check NUXT_PUBLIC_CLERK_PUBLISHABLE_KEY, and the instance\'s DNS records or NUXT_PUBLIC_CLERK_PROXY_URL.', cause)
  }
}

/** Where browsers reach the instance: through the proxy, or at the host inside the publishable key. */
function frontendApiUrl(
  { NUXT_PUBLIC_CLERK_PROXY_URL: proxyUrl, NUXT_PUBLIC_CLERK_PUBLISHABLE_KEY: key }: ClerkSettings,
  siteUrl?: string,
): string {
  if (proxyUrl) return new URL(proxyUrl, siteUrl).href.replace(/\/+$/, '')
  return `https://${Buffer.from(key.replace(/^pk_\w{4}_/, ''), 'base64').toString().slice(0, -1)}`
}
