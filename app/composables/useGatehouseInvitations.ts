import { watch } from 'vue'
import type { ComputedRef } from 'vue'
import type { Remedy } from '../../shared/access/decision'
import type { OwnRole } from '../../shared/access/own-roles'
import type { Role } from '../../shared/access/roles'
import type { Invitation, InvitationPreview, IssuedInvitation, WorkspaceSummary } from '../../shared/team'
import { remedyOf } from '../session/remedy'
import { describeFailure } from '../session/request-error'
import { useGivableRoles, useOwnRoles } from '../session/role-choices'
import type { PagedList } from '../session/use-paged-list'
import {
  changeWorkspace, denialOf, useCanAttempt, useMemberChanges, useRemovalDecision, useWorkspaceId, useWorkspaceList,
} from '../session/workspace-api'
import type { Listed } from '../session/workspace-api'
import { useRequestFetch } from '#imports'

export interface GatehouseInviteResult {
  email: string | null
  invitation?: IssuedInvitation
  /** Why there is no invitation. */
  problem?: string
  /** What the person can do about it. */
  remedy?: Remedy
}

export interface UseGatehouseInvitations {
  list: PagedList<Listed<Invitation>>
  canInvite: ComputedRef<boolean>
  givableRoles: ComputedRef<Role[]>
  ownRoles: ComputedRef<OwnRole[]>
  /** One result for each address, in order: a refusal does not stop the rest. Null makes a link that anyone may use. */
  invite: (emails: (string | null)[], role: Role) => Promise<GatehouseInviteResult[]>
  /** The earlier link stops working. */
  resend: (invitation: Listed<Invitation>) => Promise<IssuedInvitation>
  revoke: (invitation: Listed<Invitation>) => Promise<void>
}

export interface UseGatehouseInvitationLink {
  /** It changes nothing, and works during a server render. */
  preview: (token: string) => Promise<InvitationPreview>
  accept: (token: string) => Promise<WorkspaceSummary>
}

/** The pending invitations of this tab's workspace. */
export function useGatehouseInvitations(): UseGatehouseInvitations {
  const currentWorkspaceId = useWorkspaceId()
  const mayRevoke = useRemovalDecision()
  const list = useWorkspaceList<Invitation>('/invitations', { denial: () => denialOf(mayRevoke.value) })
  const ownRoles = useOwnRoles()
  watch(useMemberChanges(), list.refresh)

  return {
    list,
    canInvite: useCanAttempt('users.manage'),
    givableRoles: useGivableRoles(ownRoles),
    ownRoles,
    async invite(emails, role) {
      // Read once: a switch halfway down the list must not invite the rest to the next workspace.
      const workspaceId = currentWorkspaceId.value
      const results: GatehouseInviteResult[] = []
      for (const email of emails) {
        try {
          results.push({ email, invitation: await changeWorkspace<IssuedInvitation>(workspaceId, 'POST', '/invitations', { email, role }) })
        }
        catch (error) {
          results.push({ email, problem: describeFailure(error).message, remedy: remedyOf(error) })
        }
      }
      await list.refresh()
      return results
    },
    async resend({ workspaceId, id }) {
      const renewed = await changeWorkspace<IssuedInvitation>(workspaceId, 'POST', `/invitations/${encodeURIComponent(id)}/resend`)
      await list.refresh()
      return renewed
    },
    async revoke({ workspaceId, id }) {
      await changeWorkspace(workspaceId, 'DELETE', `/invitations/${encodeURIComponent(id)}`)
      await list.refresh()
    },
  }
}

/** For the person who opens an invitation. */
export function useGatehouseInvitationLink(): UseGatehouseInvitationLink {
  const requestFetch = useRequestFetch()
  return {
    preview: token => requestFetch<InvitationPreview>('/api/invitations/preview', { query: { token } }),
    accept: token => requestFetch<WorkspaceSummary>('/api/invitations/accept', { method: 'POST', body: { token } }),
  }
}
