import {
  allowInsecureRequests,
  ClientSecretBasic,
  ClientSecretPost,
  Configuration,
  discovery,
  enableNonRepudiationChecks,
  None,
} from 'openid-client'
import type { ClientAuth, ServerMetadata } from 'openid-client'
import { authError } from '../../../../shared/errors'
import { ISSUER_TIMEOUT_MS } from '../redirect/deadline'
import { isSecureUrl } from '../redirect/secure-url'
import { SHARED_TENANTS_FAULT } from './settings'
import type { OidcSettings } from './settings'

export interface OidcClient {
  metadata: ServerMetadata
  scopes: string[]
  /** Also checks the ID token's signature. */
  forSignIn: Configuration
  /** Relies on TLS, as OpenID Connect allows: failing to fetch keys after a refresh would lose the rotated token. */
  forSession: Configuration
}

const DISCOVERY_TIMEOUT_SECONDS = 3
const REQUIRED_ENDPOINTS = ['authorization_endpoint', 'token_endpoint', 'jwks_uri'] as const
const OPTIONAL_ENDPOINTS = ['userinfo_endpoint', 'revocation_endpoint', 'end_session_endpoint'] as const

export async function discoverClient(settings: OidcSettings): Promise<OidcClient> {
  const { NUXT_AUTH_OIDC_ISSUER: issuer, NUXT_AUTH_OIDC_CLIENT_ID: clientId } = settings
  // The settings admit http only on loopback.
  const execute = new URL(issuer).protocol === 'http:' ? [allowInsecureRequests] : []
  const documentUrl = new URL(`${issuer}/.well-known/openid-configuration`)
  const metadata = await discovery(documentUrl, clientId, undefined, undefined, { execute, timeout: DISCOVERY_TIMEOUT_SECONDS }).then(
    found => found.serverMetadata(),
    (cause: unknown) => {
      throw authError('provider', 'NUXT_AUTH_OIDC_ISSUER does not answer at /.well-known/openid-configuration.', cause)
    },
  )
  checkMetadata(metadata, issuer)

  function configure(...extensions: ((configuration: Configuration) => void)[]): Configuration {
    const clientAuth = chooseClientAuth(metadata, settings.NUXT_AUTH_OIDC_CLIENT_SECRET)
    const configuration = new Configuration(metadata, clientId, undefined, clientAuth)
    configuration.timeout = ISSUER_TIMEOUT_MS / 1000
    for (const extend of [...execute, ...extensions]) extend(configuration)
    return configuration
  }

  const usualScopes = ['openid', 'profile', 'email', ...metadata.scopes_supported?.includes('offline_access') ? ['offline_access'] : []]
  return {
    metadata,
    scopes: settings.NUXT_AUTH_OIDC_SCOPES ?? usualScopes,
    forSignIn: configure(enableNonRepudiationChecks),
    forSession: configure(),
  }
}

function checkMetadata(metadata: ServerMetadata, issuer: string): void {
  if (metadata.issuer.includes('{tenantid}')) throw authError('provider', `NUXT_AUTH_OIDC_ISSUER ${SHARED_TENANTS_FAULT}`)
  // Compared here, not by the library, to forgive a trailing slash. Tokens must still match the issuer's own spelling.
  if (metadata.issuer.replace(/\/$/, '') !== issuer) {
    throw authError('provider', 'NUXT_AUTH_OIDC_ISSUER differs from the `issuer` in its own discovery document. Set it to that value.')
  }
  const endpoints = [...REQUIRED_ENDPOINTS, ...OPTIONAL_ENDPOINTS.filter(name => metadata[name] !== undefined)]
  const faulty = endpoints.find(name => !isSecureUrl(metadata[name] ?? ''))
  if (faulty) throw authError('provider', `The discovery document of NUXT_AUTH_OIDC_ISSUER has no https URL for ${faulty}.`)
}

function chooseClientAuth(metadata: ServerMetadata, secret: string | undefined): ClientAuth {
  if (secret === undefined) return None()
  const takesPost = metadata.token_endpoint_auth_methods_supported?.includes('client_secret_post')
  return takesPost ? ClientSecretPost(secret) : ClientSecretBasic(secret)
}
