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

/** On the event, since a WeakMap with an entry for each request slows the garbage collector. */
export const ACCEPTED_COOKIE: unique symbol = Symbol('gatehouse.acceptedCookie')

/** It knows the header of the cookie that it is signed in with, and that cookie's session. */
export type LocalEvent = H3Event & { [ACCEPTED_COOKIE]?: { header: string, session: ProviderSession } }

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

  return (event) => {
    const text = readHeader(event, 'cookie') ?? ''
    const own: SessionCookie[] = []
    const others: SessionCookie[] = []
    // Not `matchAll`, which copies the pattern for each request.
    for (let match = SESSION_COOKIE.exec(text); match; match = SESSION_COOKIE.exec(text)) {
      const [, name = '', securePrefix, value] = match
      // On https, a cookie without the prefix may have been planted over http.
      if (Boolean(securePrefix) !== isSecure) continue
      const list = name === ownName ? own : others
      list.push({ name, header: `${ownName}=${value}` })
    }
    return own.concat(others).slice(0, MAX_COOKIES_TRIED)
  }
}

export function removeCookie(event: H3Event, site: Site, { name }: { name: string }): void {
  deleteCookie(event, name, { path: site.basePath || '/', secure: site.origin.startsWith('https:'), httpOnly: true, sameSite: 'lax' })
}
