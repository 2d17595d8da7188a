import type { AuthConfig } from 'convex/server'
import { CONVEX_AUDIENCE } from '../../shared/tokens'

declare const process: { env: Record<string, string | undefined> }

/** While Convex evaluates `auth.config.ts`, reading a variable that is not set throws. */
function readVariable(name: string): string | undefined {
  try {
    return process.env[name]?.trim() || undefined
  }
  catch {
    return undefined
  }
}

export interface Trust {
  /** The site's URL, which issues Gatehouse's tokens. */
  issuer?: string
  /** Where Convex finds its keys, if not at the site: a `data:` URL serves a site that Convex cannot reach. */
  jwksUrl?: string
  /** A sign-in provider whose own tokens are accepted too. They have passed no filter. */
  provider?: { id: string, issuer: string }
}

/** From the deployment's environment variables. With none set, no token is trusted. */
export function readTrust(): Trust {
  const [id, issuer] = [readVariable('GATEHOUSE_TRUSTED_PROVIDER'), readVariable('GATEHOUSE_TRUSTED_PROVIDER_ISSUER')?.replace(/\/+$/, '')]
  return {
    issuer: readVariable('GATEHOUSE_ISSUER')?.replace(/\/+$/, ''),
    jwksUrl: readVariable('GATEHOUSE_JWKS_URL'),
    provider: id && issuer ? { id, issuer } : undefined,
  }
}

/** The `providers` of `convex/auth.config.ts`. */
export function gatehouseAuthProviders(): AuthConfig['providers'] {
  const { issuer, jwksUrl, provider } = readTrust()
  const providers: AuthConfig['providers'] = []
  if (issuer) {
    const jwks = jwksUrl ?? `${issuer}/.well-known/jwks.json`
    providers.push({ type: 'customJwt', issuer, jwks, algorithm: 'ES256', applicationID: CONVEX_AUDIENCE })
  }
  if (provider) providers.push({ domain: provider.issuer, applicationID: CONVEX_AUDIENCE })
  return providers
}
