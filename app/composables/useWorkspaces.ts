import { computed } from 'vue'
import type { ComputedRef } from 'vue'
import type { Page } from '../../shared/page'
import type { WorkspaceSummary } from '../../shared/team'
import { useAccessStore } from '../session/access-store'
import { OWN_DATA_PREFIX } from '../session/rendered'
import { useWorkspaceMoves } from '../session/workspace-moves'
import { useAsyncData, useRequestFetch } from '#imports'

export interface UseWorkspaces {
  workspaces: ComputedRef<WorkspaceSummary[]>
  current: ComputedRef<WorkspaceSummary | null>
  /** Why the list could not be loaded. */
  error: ComputedRef<Error | undefined>
  refresh: () => Promise<void>
  create: (name: string) => Promise<WorkspaceSummary>
  rename: (workspaceId: string, name: string) => Promise<void>
  /** These two open another workspace if it was the current one. */
  leave: (workspaceId: string) => Promise<void>
  remove: (workspaceId: string) => Promise<void>
  /** Remembers the choice and opens the workspace in this tab. Other tabs stay where they are. */
  switchTo: (workspaceId: string) => Promise<void>
}

export function useWorkspaces(): UseWorkspaces {
  const access = useAccessStore()
  const moves = useWorkspaceMoves()
  const requestFetch = useRequestFetch()
  const session = computed(() => access.state.value.session)
  const userId = computed(() => session.value?.user.id)

  const { data, error, refresh } = useAsyncData(() => `${OWN_DATA_PREFIX}workspaces:${userId.value}`, async () => {
    const owner = userId.value
    return { owner, items: owner ? (await requestFetch<Page<WorkspaceSummary>>('/api/workspaces')).items : [] }
  }, { dedupe: 'defer' })
  const reload = (): Promise<void> => refresh({ dedupe: 'cancel' })

  async function partWith(workspaceId: string, path: string): Promise<void> {
    await requestFetch(`/api/workspaces/${encodeURIComponent(workspaceId)}${path}`, { method: 'DELETE' })
    if (workspaceId === session.value?.workspace.id) await moves.afterLeaving()
    await reload()
  }

  return {
    // While a new key loads, Nuxt keeps showing the old one's data.
    workspaces: computed(() => data.value && data.value.owner === userId.value ? data.value.items : []),
    current: computed(() => session.value && {
      ...session.value.workspace,
      role: session.value.role,
      roleName: session.value.ownRole?.name,
    }),
    error: computed(() => error.value),
    refresh: reload,
    async create(name) {
      const workspace = await requestFetch<WorkspaceSummary>('/api/workspaces', { method: 'POST', body: { name } })
      await reload()
      return workspace
    },
    async rename(workspaceId, name) {
      await requestFetch(`/api/workspaces/${encodeURIComponent(workspaceId)}`, { method: 'PATCH', body: { name } })
      await Promise.all([reload(), access.refresh()])
    },
    leave: workspaceId => partWith(workspaceId, `/members/${userId.value}`),
    remove: workspaceId => partWith(workspaceId, ''),
    async switchTo(workspaceId) {
      await requestFetch('/api/auth/workspace', { method: 'PUT', body: { workspaceId } })
      await moves.afterSwitching(workspaceId)
    },
  }
}
