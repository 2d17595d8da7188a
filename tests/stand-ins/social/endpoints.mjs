/** Each real endpoint that Better Auth's providers use, with the stand-in's path for it. */
const PATH_BY_ENDPOINT = new Map([
  ['https://accounts.google.com/o/oauth2/v2/auth', '/oauth/authorize'],
  ['https://oauth2.googleapis.com/token', '/oauth/token'],
  ['https://github.com/login/oauth/authorize', '/oauth/authorize'],
  ['https://github.com/login/oauth/access_token', '/oauth/token'],
  ['https://api.github.com/user', '/user'],
  ['https://api.github.com/user/emails', '/user/emails'],
])

/** Throws for any other address off loopback, so that nothing can reach a real provider. */
export function toStandIn(target, standInUrl) {
  const url = new URL(target)
  if (url.hostname === '127.0.0.1') return url.href
  const path = PATH_BY_ENDPOINT.get(url.origin + url.pathname)
  if (!path) throw new Error(`No stand-in plays ${url.origin}${url.pathname}.`)
  return standInUrl + path + url.search
}
