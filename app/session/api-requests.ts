import { LOCALE_HEADER } from '../../shared/messages/locale'
import { WORKSPACE_HEADER } from '../../shared/session'
import { ACCESS_ROUTE } from './access-store'

interface Interception {
  baseUrl: string
  workspaceId: () => string | undefined
  locale: () => string | undefined
  before: () => Promise<void>
  onRefused: () => void
}

/**
 * Makes each request to the app's own `/api/` name this tab's workspace. Without that, the server would use
 * the user's last choice, and a tab left open in one workspace would write to another.
 */
export function interceptApiRequests({ baseUrl, workspaceId, locale, before, onRefused }: Interception): void {
  const nativeFetch = window.fetch.bind(window)
  const appUrl = new URL(baseUrl, location.origin).href.replace(/\/$/, '')

  window.fetch = async (input, init) => {
    const { href } = new URL(input instanceof Request ? input.url : input, document.baseURI)
    if (!href.startsWith(`${appUrl}/api/`)) return nativeFetch(input, init)

    const asksForAccess = href === appUrl + ACCESS_ROUTE
    const headers = new Headers(init?.headers ?? (input instanceof Request ? input.headers : undefined))
    // Read before any waiting: the request belongs to the workspace in which it was made.
    const id = workspaceId()
    if (id && !asksForAccess && !headers.has(WORKSPACE_HEADER)) headers.set(WORKSPACE_HEADER, id)
    if (locale() && !headers.has(LOCALE_HEADER)) headers.set(LOCALE_HEADER, locale()!)

    await before()
    const response = await nativeFetch(input, { ...init, headers })
    if (!asksForAccess && (response.status === 401 || response.status === 403)) onRefused()
    return response
  }
}
