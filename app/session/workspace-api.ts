import { computed, reactive, toRefs, watch } from 'vue'
import type { ComputedRef, Ref } from 'vue'
import { ACCESS_REMOVAL, isWithinReach } from '../../shared/access/decision'
import { explainDenial } from '../../shared/access/explain-denial'
import type { AccessDecision } from '../../shared/access/decision'
import { listWorkspacePermissions } from '../../shared/access/roles'
import type { Permission, WorkspacePermission } from '../../shared/access/roles'
import { WORKSPACE_HEADER } from '../../shared/session'
import { useDecision } from '../composables/useCan'
import { useAccessStore } from './access-store'
import { usePagedList } from './use-paged-list'
import type { ListOptions, PagedList } from './use-paged-list'
import { useState } from '#imports'
import './declared-access'

/** An item that knows where it was listed, so that a change to it cannot land in the workspace that is open by then. */
export type Listed<Item> = Item & { workspaceId: string }

export function workspaceApiOf(workspaceId: string): string {
  return `/api/workspaces/${encodeURIComponent(workspaceId)}`
}

/** Empty for a stranger. */
export function useWorkspaceId(): ComputedRef<string> {
  const { state } = useAccessStore()
  return computed(() => state.value.session?.workspace.id ?? '')
}

/** The API path of the workspace that a page was opened in. It stays the same, so a late request cannot land in the next one. */
export function useWorkspaceApi(): string {
  return workspaceApiOf(useWorkspaceId().value)
}

type ChangeMethod = 'POST' | 'PUT' | 'PATCH' | 'DELETE'

interface WorkspaceRequest {
  method?: ChangeMethod
  body?: object
  query?: object
}

/** Names the workspace in the header too, where the tab would otherwise put its current one. */
function callWorkspace<Answer>(workspaceId: string, path: string, request: WorkspaceRequest): Promise<Answer> {
  const headers = { [WORKSPACE_HEADER]: encodeURIComponent(workspaceId) }
  return $fetch(workspaceApiOf(workspaceId) + path, { ...request, headers }) as Promise<Answer>
}

export function changeWorkspace<Answer>(workspaceId: string, method: ChangeMethod, path: string, body?: object): Promise<Answer> {
  return callWorkspace(workspaceId, path, { method, body })
}

export function askWorkspace<Answer>(workspaceId: string, path: string, query: object): Promise<Answer> {
  return callWorkspace(workspaceId, path, { query })
}

/** A list that follows this tab's workspace. */
export function useWorkspaceList<Item>(path: string, options: ListOptions): PagedList<Listed<Item>> {
  const workspaceId = useWorkspaceId()
  const list = usePagedList<Item>(() => workspaceApiOf(workspaceId.value) + path, options)
  const items = computed(() => list.items.map(item => ({ ...item, workspaceId: workspaceId.value })))
  return reactive({ ...toRefs(list), items }) as PagedList<Listed<Item>>
}

/** Undefined also where there is a remedy: the list is then requested, and shows the one that the server names. */
export function denialOf(decision: AccessDecision): string | undefined {
  return decision.allowed || decision.remedy ? undefined : explainDenial(decision)
}

/** Whether to offer a control. One that needs only a new sign-in stays, and its failure leads through that. */
export function useCanAttempt(permission: Permission): ComputedRef<boolean> {
  const decision = useDecision(permission)
  return computed(() => isWithinReach(decision.value))
}

/** Differs for each user and workspace. What a component has open or has typed is dropped when it changes. */
export function useSeat(onChange?: () => void): ComputedRef<string> {
  const { state } = useAccessStore()
  const seat = computed(() => `${state.value.session?.user.id}/${state.value.session?.workspace.id}`)
  if (onChange) watch(seat, onChange, { flush: 'sync' })
  return seat
}

/** Counts this tab's changes to members and roles, which reach invitations, keys and groups too. */
export function useMemberChanges(): Ref<number> {
  return useState('gatehouse:member-changes', () => 0)
}

export function useHeldPermissions(): ComputedRef<WorkspacePermission[]> {
  const { state } = useAccessStore()
  return computed(() => listWorkspacePermissions().filter((permission) => {
    const decision = state.value.decisions[permission]
    return decision !== undefined && isWithinReach(decision)
  }))
}

/** Whether to offer removing, demoting and revoking, which a policy may allow while it denies the rest of `users.manage`. */
export function useRemovalDecision(): ComputedRef<AccessDecision> {
  const decision = useDecision('users.manage')
  // Asked only where a policy is the obstacle, since a resource costs a request.
  const isPolicysDenial = (): boolean => !isWithinReach(decision.value) && decision.value.deniedBy !== 'role'
  return useDecision('users.manage', () => isPolicysDenial() ? ACCESS_REMOVAL : undefined)
}

export function useCanRemoveAccess(): ComputedRef<boolean> {
  const decision = useRemovalDecision()
  return computed(() => isWithinReach(decision.value))
}
