import { randomUUID } from 'node:crypto'
import { nameApp } from '../../server/auth/providers/redirect/provider'
import { createSeal } from '../../server/auth/providers/redirect/seal'
import { describeSite } from '../../server/auth/settings/site'
import { startHostedIssuer } from '../stand-ins/hosted-issuers'
import { startOidcIssuer } from '../stand-ins/oidc'
import { startWorkos } from '../stand-ins/workos'
import { findFreePort } from './loopback'
import { startServer } from './server'

const ISSUERS = { oidc: startOidcIssuer, workos: startWorkos }

/** The production build on a provider that signs in by redirect, with its issuer, or with one in the shape of a hosted `service`. */
export async function startRedirectSite(id, { basePath = '', configuration, service, env, hostname = '127.0.0.1', start = startServer } = {}) {
  const port = await findFreePort()
  const origin = `http://${hostname}:${port}`
  const url = origin + basePath
  const issuer = await (service ? startHostedIssuer(service, url) : ISSUERS[id](url, configuration))
  const server = await start({ port, env: { ...issuer.env, NUXT_PUBLIC_SITE_URL: origin, NUXT_APP_BASE_URL: `${basePath}/`, ...env } })
  const site = { ...server, id, url, issuer, stop: () => Promise.all([server.stop(), issuer.close()]) }
  return { ...site, newVisitor: () => createVisitor(site) }
}

/** Fits each issuer's form. That of WorkOS takes an address, and repeats the request in hidden fields. */
export function loginFormFor(url, login, code = '') {
  return new URLSearchParams([...new URL(url).searchParams, ['login', login], ['code', code], ['email', `${login}@example.test`]])
}

/** A browser without pages: it keeps cookies, and fills in the issuer's form. */
function createVisitor(site) {
  const login = randomUUID()
  const jar = new Map()
  const sessionCookie = `${nameApp(describeSite(site.url), site.env, site.issuer.audience)}.${site.id}.session`
  const seal = createSeal(site.env, `session ${site.issuer.audience}`)

  async function send(target, { headers, ...init } = {}) {
    const cookie = [...jar].map(pair => pair.join('=')).join('; ')
    const response = await fetch(String(target).startsWith('/') ? site.url + target : target, { redirect: 'manual', ...init, headers: { cookie, ...headers } })
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line)
      if (value) jar.set(name, value)
      else jar.delete(name)
    }
    const location = response.headers.get('location')
    return { status: response.status, headers: response.headers, text: await response.text(), location: location && new URL(location, response.url) }
  }

  const begin = async (query = {}) => (await send(`/api/auth/${site.id}/sign-in?${new URLSearchParams(query)}`)).location

  /** Logs in at the issuer, and gives the callback URL without opening it. */
  async function logIn(url, code) {
    if (url.origin !== site.issuer.url) return url
    const next = (await send(url)).location ?? (await send(url, { method: 'POST', body: loginFormFor(url, login, code) })).location
    return logIn(next, code)
  }

  return {
    login,
    jar,
    sessionCookie,
    send,
    post: (target, body) => send(target, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) }),
    begin,
    logIn,
    signIn: async (query, code) => send(await logIn(await begin(query), code)),
    signOut: headers => send(`/api/auth/${site.id}/sign-out`, { method: 'POST', headers }),
    session: async () => JSON.parse((await send('/api/auth/session')).text).session,
    /** Lets the grant in the cookie expire, so that no test waits for it. */
    async expire(changes) {
      const session = await seal.open(jar.get(sessionCookie))
      jar.set(sessionCookie, await seal.close({ ...session, grant: { ...session.grant, expiresAtMs: Date.now() - 1, ...changes } }, session.endsAtMs))
    },
  }
}

export async function signedInVisitor(site) {
  const visitor = site.newVisitor()
  const { location } = await visitor.signIn()
  if (!visitor.jar.has(visitor.sessionCookie)) throw new Error(`Not signed in: ${location}\n${site.log()}`)
  return visitor
}

/** Invites an address to the owner's workspace, or with null makes a link. */
export async function invite(owner, email) {
  const { workspace } = await owner.session()
  return JSON.parse((await owner.post(`/api/workspaces/${workspace.id}/invitations`, { email, role: 'editor' })).text)
}

/** The failure that a response sends the browser to the sign-in page with. */
export function failureOf({ location }) {
  return location?.pathname.endsWith('/sign-in') ? location.searchParams.get('error') : undefined
}
