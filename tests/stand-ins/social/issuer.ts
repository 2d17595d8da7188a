import { randomInt, randomUUID } from 'node:crypto'
import { exportJWK, generateKeyPair } from 'jose'
import Provider, { interactionPolicy } from 'oidc-provider'
import { rememberSecrets } from '../../support/leaks'
import { sendJson, startLoopbackServer } from '../../support/loopback'

const CLIENT_SECRET = 'social-client-secret-0123456789abcdef'
const HOUR_SECONDS = 3600
const LOGIN_PAGE = `<!doctype html><title>Issuer</title><link rel="icon" href="data:,">
  <form method="post"><input name="login" aria-label="Login"><button>Log in</button><button name="cancel" value="yes">Cancel</button></form>`

/**
 * The real `oidc-provider` as Google, GitHub and GitLab, for the sites at `siteUrls`. It checks the secret, the redirect URI and
 * PKCE. Beside it are the profile routes of GitHub and GitLab. It keeps nobody logged in.
 */
export async function startSocialIssuer(siteUrls) {
  const people = new Map()
  const issued = []
  const http = await startLoopbackServer((request, response, body) => {
    request.headers.cookie = request.headers.cookie?.replace(/_session[^;]*;?/g, '') ?? ''
    if (request.url.startsWith('/interaction/')) return interact(request, response, new URLSearchParams(body))
    return request.url in profiles ? sendProfile(request, response) : serve(Object.assign(request, { body }), response)
  })

  const policy = interactionPolicy.base()
  policy.add(new interactionPolicy.Prompt({ name: 'select_account', requestable: true }))
  const { privateKey } = await generateKeyPair('RS256', { extractable: true })
  const provider = new Provider(http.url, {
    clients: ['google', 'github', 'gitlab'].map(id => ({
      client_id: id,
      client_secret: CLIENT_SECRET,
      token_endpoint_auth_method: 'client_secret_post',
      redirect_uris: siteUrls.map(url => `${url}/api/auth/local/callback/${id}`),
    })),
    routes: { authorization: '/oauth/authorize', token: '/oauth/token' },
    jwks: { keys: [await exportJWK(privateKey)] },
    cookies: { keys: [randomUUID()] },
    scopes: ['openid', 'read:user', 'user:email', 'read_user'],
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    conformIdTokenClaims: false,
    pkce: { required: () => true },
    interactions: { policy },
    expiresWithSession: () => false,
    ttl: Object.fromEntries(['AccessToken', 'Grant', 'IdToken', 'Interaction', 'Session'].map(kind => [kind, HOUR_SECONDS])),
    findAccount: (_context, sub) => {
      const { email, isVerified, name } = people.get(sub)
      return { accountId: sub, claims: () => ({ sub, email, email_verified: isVerified, name }) }
    },
    features: { devInteractions: { enabled: false } },
    renderError: (context, { error, error_description }) => void (context.body = `${error}: ${error_description}`),
  })
  provider.on('grant.success', ({ body }) => {
    issued.push(...[body.access_token, body.id_token].filter(Boolean))
    rememberSecrets(body.access_token)
  })
  const serve = provider.callback()

  async function interact(request, response, form) {
    const { params } = await provider.interactionDetails(request, response)
    if (form.has('cancel')) return provider.interactionFinished(request, response, { error: 'access_denied', error_description: 'Call 555-0100' })
    const accountId = form.get('login')
    if (!accountId) return response.writeHead(200, { 'content-type': 'text/html' }).end(LOGIN_PAGE)
    const grant = new provider.Grant({ accountId, clientId: params.client_id })
    grant.addOIDCScope(params.scope)
    await provider.interactionFinished(request, response, { select_account: {}, login: { accountId }, consent: { grantId: await grant.save() } })
  }

  const profiles = {
    // Most people keep their address out of their public profile.
    '/user': ({ login, name }) => ({ id: Number(login), login: `user-${login}`, name, email: null }),
    '/user/emails': ({ email, isVerified }) => email ? [{ email, primary: true, verified: isVerified }] : [],
    '/api/v4/user': ({ login, name, email, isVerified }) => ({ id: Number(login), name, email, email_verified: isVerified, state: 'active' }),
  }

  async function sendProfile(request, response) {
    const token = await provider.AccessToken.find(request.headers.authorization.replace('Bearer ', ''))
    sendJson(response, token ? profiles[request.url](people.get(token.accountId)) : {}, token ? 200 : 401)
  }

  return {
    ...http,
    issued,
    /** Changing the answer changes what the issuer says of them. */
    addPerson(profile = {}) {
      const login = String(randomInt(1e12))
      people.set(login, { login, name: 'Ada Lovelace', email: `${randomUUID().slice(0, 8)}@example.test`, isVerified: true, ...profile })
      return people.get(login)
    },
    nodeFlags: ['--import', new URL('preload.mjs', import.meta.url).href],
    env: {
      SOCIAL_STAND_IN_URL: http.url,
      NUXT_AUTH_GOOGLE_CLIENT_ID: 'google',
      NUXT_AUTH_GOOGLE_CLIENT_SECRET: CLIENT_SECRET,
      NUXT_AUTH_GITHUB_CLIENT_ID: 'github',
      NUXT_AUTH_GITHUB_CLIENT_SECRET: CLIENT_SECRET,
      PROBE_GITLAB_URL: http.url,
      PROBE_GITLAB_SECRET: CLIENT_SECRET,
    },
  }
}
