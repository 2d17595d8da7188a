// Cookies are all that an image, a worker or a reload sends of its own accord.
import { findMarkedWorkspaces, HANDOVER_COOKIE, loadingMarkName, MARK_COOKIE_PREFIX, markOf } from '../../../shared/tab'
import type { Place } from '../../../shared/tab'

export interface Marks {
  set: (place: Place | undefined) => void
  dropLoadingMark: (workspaceId: string) => void
  /** Whether the server can tell this tab's workspace from the marks alone. */
  areClear: () => boolean
  /** Has the page that loads next open in this tab's workspace. */
  handOver: () => void
}

/** A tab that crashes leaves its mark this long. A hidden tab's timers may run only once a minute. */
const MARK_LIFE_SECONDS = 5 * 60
const RENEWAL_INTERVAL_MS = 30_000
const HANDOVER_LIFE_SECONDS = 10

export function createMarks(baseUrl: string, preferredId: () => string | undefined): Marks {
  const ownName = MARK_COOKIE_PREFIX + Math.random().toString(36).slice(2, 8)
  const attributes = `path=${baseUrl.replace(/\/$/, '') || '/'}; samesite=lax${location.protocol === 'https:' ? '; secure' : ''}`
  let place: Place | undefined
  let isShown = true

  function write(name: string, value: string | undefined, lifeSeconds = 0): void {
    document.cookie = `${name}=${encodeURIComponent(value ?? '')}; max-age=${value === undefined ? 0 : lifeSeconds}; ${attributes}`
  }

  const renew = (): void => write(ownName, place && isShown ? markOf(place) : undefined, MARK_LIFE_SECONDS)
  const handOver = (): void => write(HANDOVER_COOKIE, preferredId(), HANDOVER_LIFE_SECONDS)
  const dropLoadingMark = (workspaceId: string): void => write(loadingMarkName(workspaceId), undefined)

  function set(next: Place | undefined): void {
    const isFirst = !place
    place = next
    renew()
    if (next && isFirst) dropLoadingMark(next.workspaceId)
  }

  function areClear(): boolean {
    // Elsewhere a browser does not say that a request comes from a page, and the server would take it for a script's.
    if (!place || !isSecureContext) return false
    const open = findMarkedWorkspaces(readMarks(), place.userId)
    return open.length === 1 && open[0] === place.workspaceId
  }

  write(HANDOVER_COOKIE, undefined)
  setInterval(renew, RENEWAL_INTERVAL_MS)
  for (const type of ['visibilitychange', 'resume']) document.addEventListener(type, renew)
  for (const type of ['pageshow', 'pagehide']) {
    addEventListener(type, () => {
      isShown = type === 'pageshow'
      renew()
    })
  }
  // The only event that comes before a reload's request is sent.
  addEventListener('beforeunload', handOver)
  return { set, dropLoadingMark, areClear, handOver }
}

function readMarks(): Record<string, string> {
  const pairs = document.cookie.split('; ').filter(pair => pair.startsWith(MARK_COOKIE_PREFIX)).map(pair => pair.split('='))
  return Object.fromEntries(pairs.map(([name, value]) => [name, new URLSearchParams(`mark=${value}`).get('mark')]))
}
