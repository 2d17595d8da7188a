// Keeps a browser tab in its workspace. It is loaded only for someone who is, or may be, signed in.
import type { NuxtApp } from 'nuxt/app'
import type { AccessSnapshot } from '../../../shared/access/decision'
import { TAB_COOKIES } from '../../../shared/tab'
import type { Place } from '../../../shared/tab'
import type { AccessState } from '../rendered'
import { createMarks } from './marks'
import { followPageData } from './page-data'
import { nameTransports } from './transports'

export interface BrowserTab {
  workspaceId: () => string | undefined
  /** Where the next page opens, if its URL names no workspace. */
  preferredId: () => string | undefined
  prefer: (workspaceId: string) => void
  /** Whether a `fetch` outside `/api/` should get the workspace's header. */
  shouldName: (url: string, method: string | undefined) => boolean
  /** Finds the tab's workspace before the page's own code runs, where the server could not know it. */
  settle: () => Promise<void>
  /** Call it before the store takes `next`. */
  follow: (next: AccessSnapshot, staysOnPage: boolean) => void
}

function placeOf({ session }: AccessSnapshot): Place | undefined {
  return session ? { userId: session.user.id, workspaceId: session.workspace.id } : undefined
}

/** What a tab needs of the access store. */
interface TabsStore {
  state: { value: AccessState }
  fetch: (workspaceId: string | undefined) => Promise<AccessSnapshot>
  refresh: () => Promise<void>
}

export function createBrowserTab(app: NuxtApp, store: TabsStore, renderedKeys: string[]): BrowserTab {
  let place: Place | undefined
  let preferredId = inStorage(storage => storage.getItem(TAB_COOKIES)) ?? undefined
  const workspaceId = (): string | undefined => store.state.value.namedWorkspaceId ?? place?.workspaceId
  const marks = createMarks(app.$config.app.baseURL, () => preferredId)
  const transports = nameTransports(app, workspaceId, marks)
  const pageData = followPageData(app, renderedKeys, () => place !== undefined)

  function prefer(id: string | undefined): void {
    preferredId = id
    inStorage(storage => id === undefined ? storage.removeItem(TAB_COOKIES) : storage.setItem(TAB_COOKIES, id))
  }

  function enter(next: Place | undefined): void {
    place = next
    prefer(next?.workspaceId)
    marks.set(next)
  }

  async function settle(): Promise<void> {
    const rendered = store.state.value
    if (!app.payload.serverRendered || app.payload.error) return
    const wantedId = rendered.namedWorkspaceId ?? preferredId
    const isElsewhere = rendered.session && wantedId !== undefined && wantedId !== rendered.session.workspace.id
    if (rendered.isLoaded && !isElsewhere) return enter(placeOf(rendered))

    // The store keeps what was rendered until the page has hydrated. The page's requests cannot wait that long.
    const answer = await store.fetch(rendered.namedWorkspaceId).catch(() => rendered)
    if (answer.session) enter(placeOf(answer))
    if (rendered.session) marks.dropLoadingMark(rendered.session.workspace.id)
    if (isElsewhere) app.hooks.hookOnce('app:suspense:resolve', () => void store.refresh())
  }

  function follow(next: AccessSnapshot, staysOnPage: boolean): void {
    const [from, to] = [placeOf(store.state.value), placeOf(next)]
    enter(to)
    const hadConnections = transports.closeConnectionsOutside(to?.workspaceId)
    if (!to || (from?.userId === to.userId && from.workspaceId === to.workspaceId)) return
    if (!staysOnPage) return pageData.refetchAfterNavigation()

    // Without cookies the server would render the same page again, for ever.
    if (from && (hadConnections || !pageData.canRefetchAll()) && navigator.cookieEnabled) {
      marks.handOver()
      return location.reload()
    }
    pageData.refetch()
  }

  return { workspaceId, preferredId: () => preferredId, prefer, shouldName: transports.shouldName, settle, follow }
}

/** A browser may deny a page its storage. The tab then keeps its workspace by the handover cookie alone. */
function inStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage)
  }
  catch {
    return undefined
  }
}
