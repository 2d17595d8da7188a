// Which workspace a request acts in: the one that it names, or for a browser's request that names none, its tab's.
import { getCookie, getQuery, parseCookies, setCookie } from 'h3'
import type { H3Event } from 'h3'
import { err } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { WORKSPACE_HEADER } from '../../../shared/session'
import {
  ACCESS_ROUTE,
  findMarkedWorkspaces,
  HANDOVER_COOKIE,
  loadingMarkName,
  markOf,
  PREFERRED_WORKSPACE_HEADER,
  RENDER_COOKIE,
  TAB_COOKIES,
  WORKSPACE_PARAMETER,
} from '../../../shared/tab'
import { isInnerRequest, outerContextOf, readHeader } from '../http/request'
import { useSettings, useSite } from '../settings/runtime'
import { useRuntimeConfig } from '#gatehouse/build'

const LOCALE = '(?:/[a-z]{2}(?:-[A-Za-z\\d]+)*)?'

let paths: { inWorkspace: RegExp, lastChoice: RegExp } | undefined

/** Our pages may be under a locale and a prefix, as in `/de/auth/w/ID`. */
function usePaths(): NonNullable<typeof paths> {
  if (paths) return paths
  const hasLocales = 'i18n' in ((useRuntimeConfig() as { public?: object }).public ?? {})
  const pages = `${hasLocales ? LOCALE : ''}${useSettings().NUXT_PUBLIC_AUTH_PAGES_PREFIX ?? ''}/w`
  return paths = {
    // For middleware, which runs before there are route parameters, and for apps that call theirs `id`.
    inWorkspace: new RegExp(`^(?:${pages}|/w|/api/workspaces)/([^/?]+)`),
    lastChoice: new RegExp(`^${pages}/?(?:\\?|$)`),
  }
}

/** The workspace that a request asks for: by route parameter, header or query, else that of the page or request it is fetched for. */
export function findNamedWorkspace(event: H3Event): string | undefined {
  const own = findOwnName(event)
  if (own !== undefined || !isInnerRequest(event)) return own
  const outer = outerContextOf(event)
  if (!outer?.gatehouse) return outer?.pageWorkspaceId ?? getCookie(event, RENDER_COOKIE)
  const isSameCaller = outer.gatehouse === event.context.gatehouse
  return outer.pageWorkspaceId ?? (isSameCaller ? outer.params?.workspaceId ?? findOwnName(outer.gatehouse.event) : undefined)
}

function findOwnName(event: H3Event): string | undefined {
  return event.context.params?.workspaceId
    ?? usePaths().inWorkspace.exec(event.path)?.[1]
    ?? readHeader(event, WORKSPACE_HEADER)
    ?? event.context.pageWorkspaceId
    // Given twice, it reads as a name that no workspace has, and is refused.
    ?? (event.path.includes(WORKSPACE_PARAMETER) ? getQuery(event)[WORKSPACE_PARAMETER]?.toString() : undefined)
}

/** Whether this is `/w`, whose job is to open the workspace that the user last chose. */
export function asksForLastChoice(event: H3Event): boolean {
  return usePaths().lastChoice.test(event.path)
}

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
  setCookie(event, loadingMarkName(place.workspaceId), markOf(place), {
    path: basePath || '/',
    secure: origin.startsWith('https:'),
    sameSite: 'lax',
    maxAge: LOADING_MARK_LIFE_SECONDS,
  })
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
