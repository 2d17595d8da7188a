import { toValue, watch } from 'vue'
import type { ComputedRef, MaybeRefOrGetter } from 'vue'
import type { Matches } from '../../shared/page'
import type { UserLabel } from '../../shared/people'
import type { Group } from '../../shared/sharing'
import type { Member } from '../../shared/team'
import { useAccessStore } from '../session/access-store'
import { usePagedList } from '../session/use-paged-list'
import type { PagedList } from '../session/use-paged-list'
import {
  askWorkspace, changeWorkspace, denialOf,
  useCanAttempt, useCanRemoveAccess, useMemberChanges, useWorkspaceId, useWorkspaceList, workspaceApiOf,
} from '../session/workspace-api'
import type { Listed } from '../session/workspace-api'
import { useDecision } from './useCan'

export interface UseGatehouseGroups {
  list: PagedList<Listed<Group>>
  canManage: ComputedRef<boolean>
  /** Deleting a group, and removing someone from one, stay possible under a policy such as `read-only`. */
  canRemove: ComputedRef<boolean>
  create: (name: string) => Promise<Listed<Group>>
  rename: (group: Listed<Group>, name: string) => Promise<void>
  /** Ends all that is shared with the group. */
  remove: (group: Listed<Group>) => Promise<void>
}

export interface UseGatehouseGroupMembers {
  list: PagedList<UserLabel>
  /** Members of the workspace, whether or not they are in the group. */
  search: (text: string) => Promise<Matches<Member>>
  add: (member: Pick<UserLabel, 'userId'>) => Promise<void>
  /** Anyone may remove themselves. */
  remove: (member: Pick<UserLabel, 'userId'>) => Promise<void>
}

const pathOf = ({ id }: Group): string => `/groups/${encodeURIComponent(id)}`

/** The groups of this tab's workspace. */
export function useGatehouseGroups(): UseGatehouseGroups {
  const access = useAccessStore()
  const currentWorkspaceId = useWorkspaceId()
  const mayRead = useDecision('workspace.read')
  const list = useWorkspaceList<Group>('/groups', { denial: () => denialOf(mayRead.value) })

  return {
    list,
    canManage: useCanAttempt('users.manage'),
    canRemove: useCanRemoveAccess(),
    async create(name) {
      const workspaceId = currentWorkspaceId.value
      const group = await changeWorkspace<Group>(workspaceId, 'POST', '/groups', { name })
      await list.refresh()
      return { ...group, workspaceId }
    },
    async rename(group, name) {
      await changeWorkspace(group.workspaceId, 'PATCH', pathOf(group), { name })
      await list.refresh()
    },
    async remove(group) {
      await changeWorkspace(group.workspaceId, 'DELETE', pathOf(group))
      await Promise.all([list.refresh(), access.refresh()])
    },
  }
}

/** Who is in one group of that list. */
export function useGatehouseGroupMembers(group: MaybeRefOrGetter<Listed<Group>>): UseGatehouseGroupMembers {
  const access = useAccessStore()
  const mayRead = useDecision('workspace.read')
  const workspaceId = (): string => toValue(group).workspaceId
  const path = (): string => `${pathOf(toValue(group))}/members`
  const list = usePagedList<UserLabel>(() => workspaceApiOf(workspaceId()) + path(), { denial: () => denialOf(mayRead.value) })
  watch(useMemberChanges(), list.refresh)

  async function change(method: 'PUT' | 'DELETE', userId: string): Promise<void> {
    await changeWorkspace(workspaceId(), method, `${path()}/${encodeURIComponent(userId)}`)
    // This user's own place decides which records they may open.
    await Promise.all([list.refresh(), userId === access.state.value.session?.user.id && access.refresh()])
  }

  return {
    list,
    search: search => askWorkspace<Matches<Member>>(workspaceId(), '/members/search', { search }),
    add: ({ userId }) => change('PUT', userId),
    remove: ({ userId }) => change('DELETE', userId),
  }
}
