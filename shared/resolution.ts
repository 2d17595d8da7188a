// What the store is asked, and answers, to turn an identity into a member of a workspace.
import type { WorkspacePolicies } from './access/request-scope'
import type { Newcomer } from './account'
import type { AccountKey, Profile } from './people'
import type { AuthenticatedSession } from './session'

export interface ResolveRequest extends AccountKey, Profile {
  /** The workspace that the request names, if any. */
  workspaceId?: string
  /** A session that `recordSignOut` may have ended. If it has, the answer is `deactivated`. */
  signOutId?: string
  /** The site is closed: an identity that has no user is not given one. */
  isByInvitation?: boolean
}

export type ResolvedMember = Pick<AuthenticatedSession, 'user' | 'workspace' | 'role' | 'ownRole' | 'capabilities'> & {
  policies: WorkspacePolicies
  /** What `recordSecondFactor` has kept. It is about the user, so it never stands in for a request's own sign-in. */
  secondFactorSinceMs?: number
}

export type Resolution
  = | { status: 'resolved' } & ResolvedMember
    | { status: 'not-a-member' }
    | { status: 'deactivated', newcomer?: Newcomer['reason'] }
    | { status: 'suspended' }
