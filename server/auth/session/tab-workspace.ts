// The workspace of a browser's request that names none: a page load, an image, a worker's fetch.
import { getCookie, parseCookies, setCookie } from 'h3'
import type { H3Event } from 'h3'
import { err } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { ACCESS_ROUTE, findMarkedWorkspaces, HANDOVER_COOKIE, loadingMarkName, markOf, PREFERRED_WORKSPACE_HEADER, TAB_COOKIES } from '../../../shared/tab'
import { readHeader } from '../http/header'
import { useSite } from '../settings/runtime'
import { asksForLastChoice } from './named-workspace'

/** A page that runs no script never removes its mark. */
const LOADING_MARK_LIFE_SECONDS = 60 * 60
const PAGE_RENDERER_ROUTE = '/**'

/** False for a script's request, which then costs nothing more. */
export function tellsOfTabs(event: H3Event): boolean {
  return readHeader(event, PREFERRED_WORKSPACE_HEADER) !== undefined || Boolean(readHeader(event, 'cookie')?.includes(TAB_COOKIES))
}

/** Whether the answer decides a page's workspace. The page then shows that one and keeps to it, so any will do. */
export function opensPage(event: H3Event): boolean {
  if (event.path.split('?')[0] === ACCESS_ROUTE) return true
  const route = event.context.matchedRoute?.path ?? PAGE_RENDERER_ROUTE
  return route === PAGE_RENDERER_ROUTE && !event.path.startsWith('/api/') && isNavigation(event)
}

/** Where a page should open, if the user is still a member there. */
export function findPreferredWorkspace(event: H3Event): string | undefined {
  if (!isNavigation(event)) return readHeader(event, PREFERRED_WORKSPACE_HEADER)
  return asksForLastChoice(event) ? undefined : getCookie(event, HANDOVER_COOKIE)
}

/** The workspace of the page that made this request. Undefined if no page of ours did. Throws if several could have. */
export function findPageWorkspace(event: H3Event, userId: string): string | undefined {
  if (!isFromOwnPage(event)) return undefined
  const open = findMarkedWorkspaces(parseCookies(event), userId)
  if (open.length <= 1) return open[0]

  // Our own Referrer-Policy hides the path, but an app's may not.
  const referrerPath = `${URL.parse(readHeader(event, 'referer') ?? '')?.pathname}/`
  const referring = open.find(workspaceId => referrerPath.includes(`/w/${workspaceId}/`))
  if (referring) return referring
  throw err('ERR_AMBIGUOUS_WORKSPACE', inEnglish('error.ambiguousWorkspace'))
}

/** A page's images load before its script runs, so its first mark must come with it. */
export function markRenderedPage(event: H3Event): void {
  const place = event.context.pagePlace
  if (!place || !isBrowsersNavigation(event) || event.node.res.headersSent) return
  const { basePath, origin } = useSite()
  const attributes = { path: basePath || '/', secure: origin.startsWith('https:'), sameSite: 'lax', maxAge: LOADING_MARK_LIFE_SECONDS } as const
  setCookie(event, loadingMarkName(place.workspaceId), markOf(place), attributes)
}

function isNavigation(event: H3Event): boolean {
  return event.method === 'GET' && isBrowsersNavigation(event)
}

/** Browsers send `Sec-Fetch-*` only over https and to loopback. */
function isBrowsersNavigation(event: H3Event): boolean {
  const mode = readHeader(event, 'sec-fetch-mode')
  return mode === undefined ? readHeader(event, 'upgrade-insecure-requests') !== undefined : mode === 'navigate'
}

function isFromOwnPage(event: H3Event): boolean {
  const fetchSite = readHeader(event, 'sec-fetch-site')
  if (fetchSite !== undefined) return fetchSite === 'same-origin'
  const source = URL.parse(readHeader(event, 'origin') ?? readHeader(event, 'referer') ?? '')
  return source !== null && useSite().origins.includes(source.origin)
}
