// What a page offers where a role is chosen. The server judges each choice again.
import { computed, toValue, watch } from 'vue'
import type { ComputedRef, MaybeRefOrGetter } from 'vue'
import { findHeldRole, heldRoleCovers, permissionsGivenBy } from '../../shared/access/own-roles'
import type { OwnRole } from '../../shared/access/own-roles'
import { listRoles } from '../../shared/access/roles'
import type { Role } from '../../shared/access/roles'
import { useDecision } from '../composables/useCan'
import { useAccessStore } from './access-store'
import { denialOf, useHeldPermissions, useMemberChanges, useWorkspaceList } from './workspace-api'

export interface RoleItem<Name extends string = string> {
  value: Name
  label: string
  disabled: boolean
}

export const withCapital = (name: string): string => name.replace(/^./u, initial => initial.toUpperCase())

/** The workspace's own roles, for someone whose role lets them manage members. Only a picker shows them, so the browser asks. */
export function useOwnRoles(): ComputedRef<OwnRole[]> {
  const mayRead = useDecision('workspace.read')
  const mayManage = useDecision('users.manage')
  const denial = (): string | undefined => denialOf(mayManage.value.deniedBy === 'role' ? mayManage.value : mayRead.value)
  const list = useWorkspaceList<OwnRole>('/roles', { denial, filter: { orEmpty: 'true' }, skipsServer: true })
  watch(useMemberChanges(), list.refresh)
  return computed(() => list.items)
}

export function listAllRoles(ownRoles: readonly OwnRole[]): Role[] {
  return [...listRoles(), ...ownRoles.map(({ id }) => id)]
}

/** The roles that the server would let this user hand out. */
export function useGivableRoles(ownRoles: MaybeRefOrGetter<readonly OwnRole[]>): ComputedRef<Role[]> {
  const { state } = useAccessStore()
  const held = useHeldPermissions()
  return computed(() => listAllRoles(toValue(ownRoles)).filter((name) => {
    const { session } = state.value
    const role = findHeldRole(name, toValue(ownRoles))
    return session && heldRoleCovers(session, role) && permissionsGivenBy(role).every(permission => held.value.includes(permission))
  }))
}
