import type { ComputedRef } from 'vue'
import type { OwnRole } from '../../shared/access/own-roles'
import type { WorkspacePermission } from '../../shared/access/roles'
import type { RoleForm } from '../../shared/team'
import { useAccessStore } from '../session/access-store'
import type { PagedList } from '../session/use-paged-list'
import {
  changeWorkspace, denialOf, useCanAttempt, useHeldPermissions, useMemberChanges, useWorkspaceId, useWorkspaceList,
} from '../session/workspace-api'
import type { Listed } from '../session/workspace-api'
import { useDecision } from './useCan'

export interface UseGatehouseRoles {
  list: PagedList<Listed<OwnRole>>
  canManage: ComputedRef<boolean>
  givablePermissions: ComputedRef<WorkspacePermission[]>
  /** Changing or deleting a role takes all that it holds. */
  canChange: (role: OwnRole) => boolean
  create: (form: RoleForm) => Promise<OwnRole>
  /** What is left out stays. */
  change: (role: Listed<OwnRole>, form: Partial<RoleForm>) => Promise<OwnRole>
  /** Rejects while a member or a pending invitation has the role. */
  remove: (role: Listed<OwnRole>) => Promise<void>
}

/** The own roles of this tab's workspace. */
export function useGatehouseRoles(): UseGatehouseRoles {
  const access = useAccessStore()
  const currentWorkspaceId = useWorkspaceId()
  const mayRead = useDecision('workspace.read')
  const canManage = useCanAttempt('users.manage')
  const held = useHeldPermissions()
  const list = useWorkspaceList<OwnRole>('/roles', { denial: () => denialOf(mayRead.value) })
  const changes = useMemberChanges()
  const pathOf = ({ id }: OwnRole): string => `/roles/${encodeURIComponent(id)}`

  async function send(...request: Parameters<typeof changeWorkspace>): Promise<OwnRole> {
    const role = await changeWorkspace<OwnRole>(...request)
    // It may be this user's own role.
    await Promise.all([list.refresh(), access.refresh()])
    changes.value++
    return role
  }

  return {
    list,
    canManage,
    givablePermissions: held,
    canChange: ({ permissions }) => canManage.value && permissions.every(permission => held.value.includes(permission)),
    create: form => send(currentWorkspaceId.value, 'POST', '/roles', form),
    change: (role, form) => send(role.workspaceId, 'PATCH', pathOf(role), form),
    remove: async role => void await send(role.workspaceId, 'DELETE', pathOf(role)),
  }
}
