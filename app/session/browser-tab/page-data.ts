// Fetches a page's data again when it was fetched for nobody, or for another workspace.
import type { NuxtApp } from 'nuxt/app'
import { nextTick } from 'vue'
import type { ComponentInternalInstance, VNode } from 'vue'
import { OWN_DATA_PREFIX } from '../rendered'
import type { PageSettings } from '../page-paths'

export interface PageData {
  /** Whether `refetch` would leave nothing of the last workspace on the page. */
  canRefetchAll: () => boolean
  refetch: () => void
  /** For the layout, which stays while the page changes. */
  refetchAfterNavigation: () => void
}

type Entry = NonNullable<NuxtApp['_asyncData'][string]>

/** `renderedKeys` are those of the data that came with the page's HTML. */
export function followPageData(app: NuxtApp, renderedKeys: string[], isSignedIn: () => boolean): PageData {
  const { home } = app.$config.public.auth as unknown as PageSettings
  // Only what was fetched as a page opened is fetched again. A `useFetch` that a button ran may be a write.
  const fetchedOnOpening = new WeakSet<Entry>()
  const judged = new WeakSet<Entry>()

  const listEntries = (): [string, Entry][] => (Object.entries(app._asyncData) as [string, Entry | undefined][])
    .filter((pair): pair is [string, Entry] => Boolean(pair[1]?._init) && !pair[0].startsWith(OWN_DATA_PREFIX))
  const listFetched = (): [string, Entry][] => listEntries().filter(([, { status }]) => status.value !== 'idle')
  const listRepeatable = (): [string, Entry][] => listFetched().filter(([, entry]) => fetchedOnOpening.has(entry))

  function judgeNewEntries(wasFetchedOnOpening: (key: string, entry: Entry) => boolean): void {
    for (const [key, entry] of listEntries()) {
      if (!judged.has(entry) && wasFetchedOnOpening(key, entry)) fetchedOnOpening.add(entry)
      judged.add(entry)
    }
  }

  function fetchAgain(entries: [string, Entry][], islands: ComponentInternalInstance[]): void {
    void app.hooks.callHookParallel('app:data:refresh', entries.map(([key]) => key))
    for (const island of islands) if (!island.isUnmounted) island.exposed?.refresh()
  }

  function listIslands(): ComponentInternalInstance[] {
    return findIslands((app.vueApp._container as { _vnode?: VNode } | null)?._vnode)
  }

  judgeNewEntries(key => renderedKeys.includes(key))
  app.hook('page:start', () => void (app.isHydrating || judgeNewEntries(() => false)))
  app.hook('app:suspense:resolve', () => judgeNewEntries((_key, { status }) => status.value !== 'idle'))
  app.hook('page:finish', () => {
    judgeNewEntries((_key, { status }) => status.value !== 'idle')
    // On the way to a cached or prerendered page, Nuxt takes its data from a file that was made signed out.
    const fromFile = listRepeatable().filter(([key]) => Object.hasOwn(app.static.data, key))
    if (!app.isHydrating && isSignedIn() && fromFile.length > 0) fetchAgain(fromFile, [])
  })

  return {
    canRefetchAll() {
      const showsOwnImage = [...document.images].some(({ src }) => src.startsWith(`${location.origin}/`) && src.includes('/api/'))
      return !showsOwnImage && listRepeatable().length === listFetched().length
    },
    refetch() {
      const entries = listRepeatable()
      void nextTick(() => fetchAgain(entries, listIslands()))
    },
    refetchAfterNavigation() {
      if (!home) return
      const [entries, islands] = [listRepeatable(), listIslands()]
      app.hooks.hookOnce('page:finish', () => fetchAgain(entries.filter(([, { status }]) => status.value === 'idle'), islands))
    },
  }
}

/** Nuxt keeps no list of the server components on a page. */
function findIslands(node: VNode | null | undefined): ComponentInternalInstance[] {
  if (!node) return []
  if (node.component?.type.name === 'NuxtIsland') return [node.component]
  if (node.component) return findIslands(node.component.subTree)
  if (node.suspense) return findIslands(node.suspense.activeBranch)
  return Array.isArray(node.children) ? node.children.flatMap(child => findIslands(child as VNode)) : []
}
