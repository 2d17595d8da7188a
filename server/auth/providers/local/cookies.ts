import { deleteCookie } from 'h3'
import type { H3Event } from 'h3'
import type { ProviderSession } from '../../../../shared/identity'
import { readHeader } from '../../http/request'
import type { Site } from '../../settings/site'

export interface SessionCookie {
  name: string
  /** A Cookie header with its value alone, under the name that Better Auth reads. */
  header: string
}

/** The header of the cookie that a request is signed in with, and its session. */
export const acceptedCookies: WeakMap<H3Event, { header: string, session: ProviderSession }> = new WeakMap()

const SESSION_COOKIE = /(?:^|;)\s*((__Secure-)?gatehouse(?:-\d+)?\.session_token)=([^;]+)/g
const MAX_COOKIES_TRIED = 8
/** Better Auth's names for the cookies that tie the steps of one sign-in together. */
export const FLOW_COOKIES = { secondStep: 'two_factor', passkeyChallenge: 'passkey', socialState: 'oauth_state' } as const

/** Browsers share cookies between the ports of a host, so apps there would overwrite each other's. */
export function cookiePrefixOf(site: Site): string {
  const { port } = new URL(site.origin)
  return port ? `gatehouse-${port}` : 'gatehouse'
}

export function fullNameOf(site: Site, name: string): string {
  return `${site.origin.startsWith('https:') ? '__Secure-' : ''}${cookiePrefixOf(site)}.${name}`
}

/** Each as `name=value`. Besides the session's, Better Auth sees no other cookie. */
export function listFlowCookies(event: H3Event, site: Site): string[] {
  const starts = Object.values(FLOW_COOKIES).map(name => `${fullNameOf(site, name)}=`)
  const cookies = (readHeader(event, 'cookie') ?? '').split(';').map(cookie => cookie.trim())
  return cookies.filter(cookie => starts.some(start => cookie.startsWith(start)))
}

/**
 * Lists the cookies that may hold a session of this app, its own name first. The first release put no port in the name,
 * and an app may move to another port. Another app's cookie fails the signature, or names no session here.
 */
export function createCookieReader(site: Site): (event: H3Event) => SessionCookie[] {
  const isSecure = site.origin.startsWith('https:')
  const ownName = fullNameOf(site, 'session_token')

  return event => [...(readHeader(event, 'cookie') ?? '').matchAll(SESSION_COOKIE)]
    // On https, a cookie without the prefix may have been planted over http.
    .filter(([, , securePrefix]) => Boolean(securePrefix) === isSecure)
    .map(([, name, , value]) => ({ name: name!, header: `${ownName}=${value}` }))
    .sort((a, b) => Number(b.name === ownName) - Number(a.name === ownName))
    .slice(0, MAX_COOKIES_TRIED)
}

export function removeCookie(event: H3Event, site: Site, { name }: { name: string }): void {
  deleteCookie(event, name, { path: site.basePath || '/', secure: site.origin.startsWith('https:'), httpOnly: true, sameSite: 'lax' })
}
