import { computed, watch } from 'vue'
import type { ComputedRef } from 'vue'
import type { Remedy } from '../../shared/access/decision'
import type { WorkspacePermission } from '../../shared/access/roles'
import type { ApiKey } from '../../shared/api-keys'
import type { PagedList } from '../session/use-paged-list'
import {
  changeWorkspace, denialOf, useHeldPermissions, useMemberChanges, useRemovalDecision, useWorkspaceId, useWorkspaceList,
} from '../session/workspace-api'
import type { Listed } from '../session/workspace-api'
import { useDecision } from './useCan'

export interface UseGatehouseApiKeys {
  list: PagedList<Listed<ApiKey>>
  /** Whether the list holds every member's keys, and not only this user's. */
  seesAll: ComputedRef<boolean>
  /** What would let this user see them all. */
  remedy: ComputedRef<Remedy | undefined>
  givableScopes: ComputedRef<WorkspacePermission[]>
  /** `key` is the secret, which is given only here. `expiresInDays: null` means no end. */
  create: (form: { name: string, scopes: WorkspacePermission[], expiresInDays: number | null }) => Promise<ApiKey & { key: string }>
  revoke: (key: Listed<ApiKey>) => Promise<void>
}

/** The API keys of this tab's workspace. */
export function useGatehouseApiKeys(): UseGatehouseApiKeys {
  const currentWorkspaceId = useWorkspaceId()
  const mayRead = useDecision('workspace.read')
  const mayRevokeAny = useRemovalDecision()
  // Any member may see and revoke their own keys, whatever a policy denies them.
  const list = useWorkspaceList<ApiKey>('/api-keys', { denial: () => currentWorkspaceId.value ? undefined : denialOf(mayRead.value) })
  watch(useMemberChanges(), list.refresh)

  return {
    list,
    seesAll: computed(() => mayRevokeAny.value.allowed),
    remedy: computed(() => mayRevokeAny.value.remedy),
    givableScopes: useHeldPermissions(),
    async create(form) {
      const created = await changeWorkspace<ApiKey & { key: string }>(currentWorkspaceId.value, 'POST', '/api-keys', form)
      await list.refresh()
      return created
    },
    async revoke({ workspaceId, id }) {
      await changeWorkspace(workspaceId, 'DELETE', `/api-keys/${encodeURIComponent(id)}`)
      await list.refresh()
    },
  }
}
