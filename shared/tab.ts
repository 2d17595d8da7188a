// How a browser tab tells the server of its workspace where it cannot set `X-Workspace-Id`. None of it grants anything.

/** Names the workspace in a URL. */
export const WORKSPACE_PARAMETER = 'gatehouse-workspace'
/** The workspace that a tab would like to stay in. Unlike a named one, it gives way if the user is no member. */
export const PREFERRED_WORKSPACE_HEADER = 'x-gatehouse-tab'
export const ACCESS_ROUTE = '/api/auth/access'

/** Each cookie below starts with this. */
export const TAB_COOKIES = 'gatehouse.tab'
/** One for each open page, so that the server knows which workspaces a request that names none can come from. */
export const MARK_COOKIE_PREFIX = 'gatehouse.tab.'
/** Set for a few seconds by a page that is being left, so that the next one opens in the same workspace. */
export const HANDOVER_COOKIE = 'gatehouse.tab-next'
/** In no browser: a server render adds it to its own request, for the fetches that pass on nothing but cookies. */
export const RENDER_COOKIE = 'gatehouse.tab-render'

export interface Place {
  userId: string
  workspaceId: string
}

/** The mark that the server sets with a page, which stands until that page's script has set its own. */
export function loadingMarkName(workspaceId: string): string {
  return `${MARK_COOKIE_PREFIX}loading.${workspaceId.replace(/[^\w-]/g, '')}`
}

/** A mark names its user, so that those of the last user, or of an app on another port, do not count. */
const ownerOf = (userId: string): string => `${userId} `

export function markOf({ userId, workspaceId }: Place): string {
  return ownerOf(userId) + workspaceId
}

/** The workspaces that this user's pages are open in. */
export function findMarkedWorkspaces(cookies: Record<string, string | undefined>, userId: string): string[] {
  const owner = ownerOf(userId)
  const marks = Object.entries(cookies)
    .flatMap(([name, mark]) => name.startsWith(MARK_COOKIE_PREFIX) && mark?.startsWith(owner) ? [mark] : [])
  return [...new Set(marks)].map(mark => mark.slice(owner.length))
}

/** It leaves the rest of the URL as it is spelled. */
export function withWorkspace(url: string, workspaceId: string): string {
  const [, address = '', fragment = ''] = /^([^#]*)(.*)$/s.exec(url)!
  if (new RegExp(`[?&]${WORKSPACE_PARAMETER}=`).test(address)) return url
  return `${address}${address.includes('?') ? '&' : '?'}${WORKSPACE_PARAMETER}=${encodeURIComponent(workspaceId)}${fragment}`
}
