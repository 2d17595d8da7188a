import { parseCookies } from 'h3'
import type { H3Event } from 'h3'
import { getBearerToken, readHeader } from '../../http/request'
import { isIsolated, useSite } from '../../settings/runtime'

/** All that Clerk's library is shown of a request. It would take `Host` and `X-Forwarded-Host` for the site's address. */
export interface VisibleRequest {
  url: URL
  /** Only a page load can follow a handshake's redirects. */
  isPageLoad: boolean
  bearer?: string
  cookies: Map<string, string>
}

/** Not `__refresh`: with it the library calls Clerk on each request that has an expired token. A handshake does that job. */
const CLERK_COOKIE = /^__(?:session|client_uat|clerk_[a-z_]+)(?:_[\w-]+)?$/
/** A `__client_uat` of 0 says that nobody is signed in. */
const SIGN_OF_A_SESSION = /(?:^|[;?&]\s*)(?:__session[\w-]*=[^;]|__client_uat[\w-]*=[1-9]|__clerk_(?:handshake|db_jwt|synced))/
const COOKIE_VALUE = /^[\w.~+/=-]+$/

export function readVisibleRequest(event: H3Event): VisibleRequest {
  const cookies = Object.entries(parseCookies(event)).filter(([name, value]) => CLERK_COOKIE.test(name) && COOKIE_VALUE.test(value))
  return {
    url: urlOnSite(event),
    isPageLoad: isPageLoad(event),
    bearer: getBearerToken(event),
    cookies: new Map(cookies),
  }
}

export function toFetchRequest({ url, isPageLoad, bearer, cookies }: VisibleRequest): Request {
  const headers = new Headers({
    'cookie': [...cookies].map(([name, value]) => `${name}=${value}`).join('; '),
    'sec-fetch-dest': isPageLoad ? 'document' : 'empty',
  })
  if (bearer) headers.set('authorization', `Bearer ${bearer}`)
  return new Request(url, { headers })
}

/** A handshake answers in the query on a development instance, and in a cookie on a production one. */
export function findParameter({ url, cookies }: VisibleRequest, name: string): string | undefined {
  return url.searchParams.get(name) || cookies.get(name)
}

export function dropParameter({ url, cookies }: VisibleRequest, name: string): void {
  if (url.searchParams.has(name)) url.searchParams.delete(name)
  cookies.delete(name)
}

function urlOnSite(event: H3Event): URL {
  const target = event.node.req.originalUrl ?? event.path
  const url = new URL(useSite().origin + (target.startsWith('/') ? target : '/'))
  // A development instance would redirect to any address given here, with the browser's Clerk token attached.
  if (url.searchParams.has('__clerk_redirect_url')) url.searchParams.delete('__clerk_redirect_url')
  return url
}

export function isPageLoad(event: H3Event): boolean {
  if (event.method !== 'GET' || isLeftAlone(event)) return false
  const destination = readHeader(event, 'sec-fetch-dest')
  if (destination) return destination === 'document' || destination === 'iframe'
  return readHeader(event, 'accept')?.startsWith('text/html') ?? false
}

/** A development instance would send every stranger through a handshake. Under `gatehouse.isolate` they get no redirect from us. */
function isLeftAlone(event: H3Event): boolean {
  return isIsolated() && !SIGN_OF_A_SESSION.test(`${event.path};${readHeader(event, 'cookie') ?? ''}`)
}
