import type { NuxtApp, NuxtError } from 'nuxt/app'
import { ref } from 'vue'
import type { Ref } from 'vue'
import type { AccessSnapshot } from '../../shared/access/decision'
import { WORKSPACE_HEADER } from '../../shared/session'
import { ACCESS_ROUTE, PREFERRED_WORKSPACE_HEADER } from '../../shared/tab'
import type { BrowserTab } from './browser-tab'
import { findPageRefusal, outlastsFailure } from './page-access'
import { useGatehousePaths, usePageSettings } from './page-paths'
import { ACCESS_STATE_KEY, listRenderedKeys } from './rendered'
import type { AccessState } from './rendered'
import { describeFailure } from './request-error'
import type { RequestFailure } from './request-error'
import { createError, showError, useNuxtApp, useRequestFetch, useRouter, useState } from '#imports'

/** What this tab knows of its session. It mirrors the server and decides nothing. */
export interface AccessStore {
  state: Ref<AccessState>
  /** Counts the refreshes that have ended. What the snapshot does not hold, such as a share, may have changed with each. */
  refreshCount: Ref<number>
  /** With no workspace named, the tab stays in its own, unless it `takesLastChoice`. */
  fetch: (workspaceId: string | undefined, takesLastChoice?: boolean) => Promise<AccessSnapshot>
  commit: (snapshot: AccessSnapshot, workspaceId: string | undefined, staysOnPage?: boolean) => void
  /** In the browser, once `loadTab` has ended. */
  tab: () => BrowserTab | undefined
  loadTab: () => Promise<BrowserTab | undefined>
  /** Has the next page or refresh open this workspace. */
  prefer: (workspaceId: string) => Promise<void>
  /** Asks the server again, and leaves the current page if it is no longer allowed. */
  refresh: () => Promise<void>
  /** Runs `endSession`, then refreshes. Whoever signs in next is not sent to the page that this person chose to leave. */
  signOut: (endSession: () => Promise<void> | undefined) => Promise<void>
}

declare module 'nuxt/app' {
  interface RuntimeNuxtHooks {
    /** Some code has asked for the session, for the first time. */
    'gatehouse:session-wanted': () => void
  }
}

export const SIGNED_OUT: AccessSnapshot = { authenticated: false, session: null, decisions: {} }

const storesByApp = new WeakMap<object, AccessStore>()

export function useAccessStore(): AccessStore {
  const app = useNuxtApp()
  if (!storesByApp.has(app)) {
    storesByApp.set(app, createAccessStore())
    void app.callHook('gatehouse:session-wanted')
  }
  return storesByApp.get(app)!
}

export function toPageError({ status, code, message, newcomer }: RequestFailure): NuxtError {
  return createError({ status: status || 503, message, data: { fromGatehouse: true, code, newcomer } })
}

function scopeOf({ session }: AccessSnapshot): string {
  return `${session?.user.id}/${session?.workspace.id}`
}

function createAccessStore(): AccessStore {
  const app = useNuxtApp()
  const router = useRouter()
  const paths = useGatehousePaths()
  const { isolate } = usePageSettings()
  const requestFetch = useRequestFetch()
  const state = useState<AccessState>(ACCESS_STATE_KEY, () => ({ ...SIGNED_OUT, isLoaded: false }))
  // Answers arrive in any order; only the one asked for last may land.
  let generation = 0
  const refreshCount = ref(0)
  let hasChosenToLeave = false
  let tab: BrowserTab | undefined
  let pageData: typeof import('./forget-page-data') | undefined
  const renderedKeys = listRenderedKeys(app)

  async function loadTab(): Promise<BrowserTab | undefined> {
    if (import.meta.server) return undefined
    // If it does not load, `fetch` still names the workspace.
    const loaded = await import('./browser-tab').catch(() => undefined)
    return tab ??= loaded?.createBrowserTab(app, store, renderedKeys)
  }

  async function fetch(workspaceId: string | undefined, takesLastChoice = false): Promise<AccessSnapshot> {
    const id = workspaceId ?? (takesLastChoice ? undefined : tab?.preferredId())
    const headers = id === undefined ? undefined : { [workspaceId ? WORKSPACE_HEADER : PREFERRED_WORKSPACE_HEADER]: encodeURIComponent(id) }
    const snapshot = await requestFetch<AccessSnapshot>(ACCESS_ROUTE, { headers, retry: false }).catch(async (failure: unknown) => {
      if (describeFailure(failure).status === 403) await prepareToEnter(SIGNED_OUT)
      throw failure
    })
    await prepareToEnter(snapshot)
    // Before any code can learn of the session, and send a request in it.
    if (snapshot.authenticated && !tab) await loadTab()
    return snapshot
  }

  function changesScope(snapshot: AccessSnapshot): boolean {
    return import.meta.client && state.value.isLoaded && scopeOf(snapshot) !== scopeOf(state.value)
  }

  /** Clearing data takes Nuxt's whole data layer, which a page that fetches nothing should not have to load. */
  async function prepareToEnter(snapshot: AccessSnapshot): Promise<void> {
    if (changesScope(snapshot)) pageData ??= await import('./forget-page-data').catch(() => undefined)
  }

  async function prefer(workspaceId: string): Promise<void> {
    (await loadTab())?.prefer(workspaceId)
    generation++
  }

  function commit(snapshot: AccessSnapshot, workspaceId: string | undefined, staysOnPage = false): void {
    generation++
    tab?.follow(snapshot, staysOnPage)
    if (snapshot.authenticated && !state.value.authenticated) hasChosenToLeave = false
    // Data fetched as one user, or for one workspace, must not be shown to the next.
    if (changesScope(snapshot)) void app.runWithContext(() => pageData ? pageData.forgetPageData() : location.reload())
    state.value = { ...snapshot, isLoaded: true, namedWorkspaceId: workspaceId }
  }

  async function refresh(): Promise<void> {
    const asked = ++generation
    const workspaceId = state.value.namedWorkspaceId
    const answer = await fetch(workspaceId).catch(describeFailure)
    // An outage says nothing about the session, so what is known stands.
    if (asked !== generation || ('status' in answer && answer.status !== 403)) return

    commit('status' in answer ? SIGNED_OUT : answer, workspaceId, true)
    refreshCount.value++
    const page = router.currentRoute.value
    if ('status' in answer && isolate && outlastsFailure(page, answer)) return
    const refusal = 'status' in answer ? answer : findPageRefusal(page, answer)
    const query = hasChosenToLeave ? {} : { redirect: page.fullPath }
    if (refusal?.status === 401) await router.replace({ path: paths.page('/sign-in'), query })
    else if (refusal) app.runWithContext(() => showError(toPageError(refusal)))
  }

  async function signOut(endSession: () => Promise<void> | undefined): Promise<void> {
    hasChosenToLeave = true
    try {
      await endSession()
    }
    catch (failure) {
      hasChosenToLeave = false
      throw failure
    }
    await refresh()
  }

  const store: AccessStore = { state, refreshCount, fetch, commit, tab: () => tab, loadTab, prefer, refresh, signOut }
  return store
}

/** For route middleware: stops the navigation and shows why. */
export function refuseNavigation(app: NuxtApp, failure: RequestFailure): false {
  const error = toPageError(failure)
  if (import.meta.server) throw error
  app.runWithContext(() => showError(error))
  return false
}
