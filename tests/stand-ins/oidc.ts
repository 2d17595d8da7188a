import { randomUUID } from 'node:crypto'
import { exportJWK, generateKeyPair } from 'jose'
import Provider from 'oidc-provider'
import { startLoopbackServer } from '../support/loopback'

const CLIENT = { client_id: 'gatehouse', client_secret: 'oidc-client-secret-0123456789abcdef' }
const HOUR_SECONDS = 3600

// The package's own pages load a web font.
const pageOf = body => `<!doctype html><title>Issuer</title><link rel="icon" href="data:,">${body}`
export const LOGIN_PAGE = pageOf(`<form method="post">
  <input name="login" aria-label="Login"><input name="code" aria-label="Code"><button>Log in</button>
</form>`)

/** The real `oidc-provider`, with rotating refresh tokens. Any login name is an account, and any code a second factor. Its ID tokens hold no email. */
export async function startOidcIssuer(siteUrl, configuration = {}) {
  const [authMethod] = configuration.clientAuthMethods ?? ['client_secret_post']
  const secret = authMethod === 'none' ? undefined : CLIENT.client_secret
  const disabled = new Set()
  const issued = []
  const http = await startLoopbackServer((request, response, body) => request.url.startsWith('/interaction/')
    ? interact(request, response, Object.fromEntries(new URLSearchParams(body)))
    : serve(Object.assign(request, { body }), response))

  const { privateKey } = await generateKeyPair('RS256', { extractable: true })
  const provider = new Provider(http.url, {
    clients: [{
      ...CLIENT,
      client_secret: secret,
      token_endpoint_auth_method: authMethod,
      grant_types: ['authorization_code', 'refresh_token'],
      redirect_uris: [`${siteUrl}/api/auth/oidc/callback`],
      post_logout_redirect_uris: [`${siteUrl}/sign-in`],
    }],
    jwks: { keys: [await exportJWK(privateKey)] },
    cookies: { keys: [randomUUID()] },
    claims: { openid: ['sub', 'amr'], email: ['email', 'email_verified'], profile: ['name'] },
    pkce: { required: () => true },
    rotateRefreshToken: true,
    ttl: Object.fromEntries(['AccessToken', 'Grant', 'IdToken', 'Interaction', 'RefreshToken', 'Session'].map(kind => [kind, HOUR_SECONDS])),
    findAccount: (_context, sub) => disabled.has(sub)
      ? undefined
      : { accountId: sub, claims: () => ({ sub, email: `${sub}@example.test`, email_verified: true, name: 'Ada Lovelace' }) },
    features: {
      devInteractions: { enabled: false },
      revocation: { enabled: true, allowedPolicy: () => true },
      rpInitiatedLogout: {
        logoutSource: (context, form) => void (context.body = pageOf(`${form}<button form="op.logoutForm" name="logout" value="yes">End session</button>`)),
      },
    },
    renderError: (context, { error }) => void (context.body = pageOf(error)),
    ...configuration,
  })
  provider.on('grant.success', ({ body }) => issued.push(...[body.access_token, body.id_token, body.refresh_token].filter(Boolean)))
  const serve = provider.callback()

  async function interact(request, response, { login, code }) {
    const { session, params, grantId, prompt } = await provider.interactionDetails(request, response)
    const accountId = login ?? (prompt.name === 'login' ? undefined : session?.accountId)
    if (!accountId) return response.writeHead(200, { 'content-type': 'text/html' }).end(LOGIN_PAGE)
    const grant = grantId ? await provider.Grant.find(grantId) : new provider.Grant({ accountId, clientId: CLIENT.client_id })
    grant.addOIDCScope(params.scope)
    const proof = login && { login: { accountId, amr: code ? ['pwd', 'otp'] : ['pwd'] } }
    await provider.interactionFinished(request, response, { ...proof, consent: { grantId: await grant.save() } })
  }

  return {
    ...http,
    audience: `${http.url} ${CLIENT.client_id}`,
    secrets: () => [CLIENT.client_secret, ...issued],
    countTokenRequests: () => http.requests.filter(request => request === 'POST /token').length,
    disable: login => disabled.add(login),
    env: { NUXT_AUTH_PROVIDER: 'oidc', NUXT_AUTH_OIDC_ISSUER: http.url, NUXT_AUTH_OIDC_CLIENT_ID: CLIENT.client_id, NUXT_AUTH_OIDC_CLIENT_SECRET: secret },
  }
}
