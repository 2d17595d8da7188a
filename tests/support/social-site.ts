import { toStandIn } from '../stand-ins/social/endpoints.mjs'
import { startSocialIssuer } from '../stand-ins/social/issuer'
import { createFactorVisitor } from './factor-visitor'
import { findFreePort } from './loopback'
import { startServer } from './server'

/** The production build on `local`, with Google, GitHub and a registered GitLab, all played by one issuer on loopback. */
export async function startSocialSite({ basePath = '', env } = {}) {
  const port = await findFreePort()
  const url = `http://127.0.0.1:${port}${basePath}`
  const issuer = await startSocialIssuer([url])
  const server = await startServer({ port, nodeFlags: issuer.nodeFlags, env: { ...issuer.env, NUXT_APP_BASE_URL: `${basePath}/`, ...env } })
    .catch(async (error) => {
      await issuer.close()
      throw error
    })
  const site = { ...server, url, issuer, stop: () => Promise.all([server.stop(), issuer.close()]) }
  return { ...site, newVisitor: () => createSocialVisitor(site) }
}

/** Sends a browser to the stand-in, by rewriting the answer that names the provider's page. */
export function turnToStandIn(page, { issuer }) {
  return page.route(/\/api\/auth\/local\/(?:sign-in\/social|link-social)$/, async (route) => {
    const response = await route.fetch()
    const answer = await response.json()
    await route.fulfill({ response, json: answer.url ? { ...answer, url: toStandIn(answer.url, issuer.url) } : answer })
  })
}

/** A browser without pages that also fills in the issuer's form. Its `signIn` takes a provider. */
export function createSocialVisitor(site, jar) {
  const visitor = createFactorVisitor(site, jar)

  async function send(method, target, body, headers) {
    const response = await visitor.send(method, target, body, headers)
    const location = response.headers.get('location')
    return { ...response, location: location && new URL(location, target.startsWith('/') ? site.url : target) }
  }

  const get = target => send('GET', target)
  const { post } = visitor

  async function visitIssuer(path, provider, person, form, headers) {
    const { body, text } = await post(path, { provider, ...form }, headers)
    if (!body.url) throw new Error(text)
    return logIn(body.url, person)
  }

  /** Logs in as `person`, or cancels for null, and gives the callback's URL without opening it. */
  async function logIn(url, person) {
    const { location: loginPage } = await get(toStandIn(url, site.issuer.url))
    const login = new URLSearchParams(person ? { login: person.login } : { cancel: 'yes' }).toString()
    const { location: resumption } = await send('POST', loginPage.href, login, { 'content-type': 'application/x-www-form-urlencoded' })
    return (await get(resumption.href)).location.href
  }

  /** Gives the URL that the callback leads to. */
  const arrive = async callbackUrl => (await get(callbackUrl)).location

  return {
    ...visitor,
    send,
    get,
    visitIssuer,
    logIn,
    arrive,
    signIn: async (...trip) => arrive(await visitIssuer('sign-in/social', ...trip)),
    connect: async (...trip) => arrive(await visitIssuer('link-social', ...trip)),
    user: async () => (await get('/api/auth/session')).body.session?.user ?? null,
    accounts: async () => (await get('/api/auth/local/list-accounts')).body,
  }
}
