import { useAccessStore } from './access-store'
import { findPageRefusal } from './page-access'
import { useGatehousePaths, usePageSettings } from './page-paths'
import { useRouter } from '#imports'

/** Where a tab goes when its workspace changes. */
export interface WorkspaceMoves {
  afterJoining: (workspaceId: string) => Promise<void>
  afterSwitching: (workspaceId: string) => Promise<void>
  afterLeaving: () => Promise<void>
}

export function useWorkspaceMoves(): WorkspaceMoves {
  const access = useAccessStore()
  const router = useRouter()
  const paths = useGatehousePaths()
  const { home } = usePageSettings()
  const startPageOf = (workspaceId: string): string => `/w/${encodeURIComponent(workspaceId)}`

  async function goHome(): Promise<void> {
    const isThere = router.resolve(paths.home()).path === router.currentRoute.value.path
    await (isThere ? access.refresh() : router.replace(paths.home()))
  }

  /** A guest may be refused the start page. `/w` then tells them why. */
  async function isStartPageClosed(workspaceId: string): Promise<boolean> {
    if (home || !paths.has('/w')) return false
    // If the server does not answer, the start page says so.
    const snapshot = await access.fetch(workspaceId).catch(() => undefined)
    return snapshot !== undefined && findPageRefusal(router.resolve(paths.page(startPageOf(workspaceId))), snapshot) !== undefined
  }

  return {
    async afterJoining(workspaceId) {
      const isClosed = await isStartPageClosed(workspaceId)
      await access.prefer(workspaceId)
      await (home || isClosed ? goHome() : router.replace(paths.page(startPageOf(workspaceId))))
    },

    async afterSwitching(workspaceId) {
      const page = router.currentRoute.value
      const isRefusedThere = home ? findPageRefusal(page, await access.fetch(workspaceId)) : await isStartPageClosed(workspaceId)
      await access.prefer(workspaceId)
      if (isRefusedThere) await goHome()
      else if (!home && paths.has(startPageOf(workspaceId))) await router.push(paths.page(startPageOf(workspaceId)))
      else if (access.state.value.namedWorkspaceId) await router.push({ params: { workspaceId }, query: page.query, hash: page.hash })
      else await access.refresh()
    },

    async afterLeaving() {
      const isInUrl = Boolean(access.state.value.namedWorkspaceId)
      if (home) await (isInUrl ? goHome() : access.refresh())
      else if (paths.has('/w')) await router.replace(paths.page('/w'))
      else await (isInUrl ? router.replace(paths.localized('/')) : access.refresh())
    },
  }
}
