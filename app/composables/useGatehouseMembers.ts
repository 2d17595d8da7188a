import type { ComputedRef } from 'vue'
import type { OwnRole } from '../../shared/access/own-roles'
import type { Role } from '../../shared/access/roles'
import type { Member } from '../../shared/team'
import { useAccessStore } from '../session/access-store'
import { useGivableRoles, useOwnRoles } from '../session/role-choices'
import type { PagedList } from '../session/use-paged-list'
import { changeWorkspace, denialOf, useCanAttempt, useCanRemoveAccess, useMemberChanges, useWorkspaceList } from '../session/workspace-api'
import type { Listed } from '../session/workspace-api'
import { useDecision } from './useCan'

export interface UseGatehouseMembers {
  list: PagedList<Listed<Member>>
  canManage: ComputedRef<boolean>
  /** Removing and demoting stay possible under a policy such as `read-only`. */
  canRemove: ComputedRef<boolean>
  givableRoles: ComputedRef<Role[]>
  /** The names and permissions of the workspace's own roles, whose ids are among `givableRoles`. */
  ownRoles: ComputedRef<OwnRole[]>
  changeRole: (member: Listed<Member>, role: Role) => Promise<void>
  remove: (member: Listed<Member>) => Promise<void>
  /** Makes the member an owner, and this user an editor. */
  transferTo: (member: Listed<Member>) => Promise<void>
}

/** The members of this tab's workspace. */
export function useGatehouseMembers(): UseGatehouseMembers {
  const access = useAccessStore()
  const mayRead = useDecision('workspace.read')
  const list = useWorkspaceList<Member>('/members', { denial: () => denialOf(mayRead.value) })
  const ownRoles = useOwnRoles()
  const changes = useMemberChanges()
  const pathOf = ({ userId }: Member): string => `/members/${encodeURIComponent(userId)}`

  async function change(...request: Parameters<typeof changeWorkspace>): Promise<void> {
    await changeWorkspace(...request)
    await Promise.all([list.refresh(), access.refresh()])
    changes.value++
  }

  return {
    list,
    canManage: useCanAttempt('users.manage'),
    canRemove: useCanRemoveAccess(),
    givableRoles: useGivableRoles(ownRoles),
    ownRoles,
    changeRole: (member, role) => change(member.workspaceId, 'PATCH', pathOf(member), { role }),
    remove: member => change(member.workspaceId, 'DELETE', pathOf(member)),
    transferTo: ({ workspaceId, userId }) => change(workspaceId, 'POST', '/transfer', { userId }),
  }
}
