import { LOCALE_HEADER } from '../../shared/messages/locale'
import { WORKSPACE_HEADER } from '../../shared/session'
import { ACCESS_ROUTE, WORKSPACE_PARAMETER } from '../../shared/tab'

interface Interception {
  baseUrl: string
  workspaceId: () => string | undefined
  locale: () => string | undefined
  /** Asked of a request outside `/api/`. */
  shouldName: (url: string, method: string | undefined) => boolean | undefined
  before: () => Promise<void>
  onRefused: () => void
}

/**
 * Makes each `fetch` to the app's own server name this tab's workspace. Without that, the server would use
 * the user's last choice, and a tab left open in one workspace would write to another.
 */
export function interceptApiRequests({ baseUrl, workspaceId, locale, shouldName, before, onRefused }: Interception): void {
  const nativeFetch = window.fetch.bind(window)
  const appUrl = new URL(baseUrl, location.origin).href.replace(/\/$/, '')

  window.fetch = async (input, init) => {
    const request = input instanceof Request ? input : undefined
    const { href } = new URL(request?.url ?? String(input), document.baseURI)
    if (!href.startsWith(`${appUrl}/api/`) && !shouldName(href, init?.method ?? request?.method)) return nativeFetch(input, init)

    const asksForAccess = href === appUrl + ACCESS_ROUTE
    const headers = new Headers(init?.headers ?? request?.headers)
    // Read before any waiting: the request belongs to the workspace in which it was made.
    const id = workspaceId()
    const isNamed = asksForAccess || headers.has(WORKSPACE_HEADER) || href.includes(WORKSPACE_PARAMETER)
    if (id && !isNamed) headers.set(WORKSPACE_HEADER, encodeURIComponent(id))
    if (locale() && !headers.has(LOCALE_HEADER)) headers.set(LOCALE_HEADER, locale()!)

    await before()
    const response = await nativeFetch(input, { ...init, headers })
    if (!asksForAccess && (response.status === 401 || response.status === 403)) onRefused()
    return response
  }
}
