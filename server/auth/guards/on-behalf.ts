import type { AccessDecision } from '../../../shared/access/decision'
import type { RequestFacts } from '../../../shared/access/request-scope'
import type { Permission } from '../../../shared/access/roles'
import { readAssurance } from '../../../shared/assurance'
import type { ProviderAssurance } from '../../../shared/assurance'
import { scopeToRequest } from '../../../shared/policies/scoped-session'
import type { Standing } from '../../../shared/policies/scoped-session'
import { ANONYMOUS } from '../../../shared/session'
import type { AuthenticatedSession } from '../../../shared/session'
import { decideNamed } from '../records/decide'
import type { Named } from '../records/decide'
import { toStanding } from '../session/membership'
import { useWorkspaceStore } from '../stores/selected'

/** The sign-in to suppose for someone who is not making the request. `last-seen` is one of just now, proved as their last was. */
export type SupposedSignIn = ProviderAssurance | 'last-seen'

/** Null for someone who is no member, or cannot sign in. */
export async function findMemberStanding(userId: string, workspaceId: string, signIn: SupposedSignIn): Promise<Standing | null> {
  const store = await useWorkspaceStore()
  const resolution = await store.resolveMember({ userId, workspaceId })
  if (resolution.status !== 'resolved') return null
  // A store that keeps no record would otherwise hold up every invitation. Each real request is judged by its own sign-in.
  const wasSeenWithOne = resolution.secondFactorSinceMs !== undefined || !store.recordSecondFactor
  const assurance = readAssurance(signIn === 'last-seen' ? { authenticatedAt: new Date(), hasSecondFactor: wasSeenWithOne } : signIn)
  return toStanding(resolution, { provider: 'internal', providerUserId: userId, ...assurance, expiresAt: new Date().toISOString() })
}

/** The session that a member would have in a workspace, for asking `can()` about someone who is not the caller. */
export async function findMemberSession(
  userId: string,
  workspaceId: string,
  request: Omit<RequestFacts, 'timeMs'>,
  signIn: SupposedSignIn,
): Promise<AuthenticatedSession | null> {
  const standing = await findMemberStanding(userId, workspaceId, signIn)
  return standing && scopeToRequest(standing, { ...request, timeMs: Date.now() })
}

interface ServiceQuestion extends ProviderAssurance {
  userId: string
  workspaceId: string
  permission: Permission
  resource?: Named
  clientAddress?: string
}

export async function decideFor(question: ServiceQuestion): Promise<AccessDecision> {
  const { userId, workspaceId, permission, resource, clientAddress, authenticatedAt, hasSecondFactor } = question
  // This answer admits a request, so only the service can say how its caller signed in. What was last seen may be another session's.
  const signIn = { authenticatedAt, hasSecondFactor }
  const session = await findMemberSession(userId, workspaceId, { credential: 'service', clientAddress }, signIn)
  const [decision] = await decideNamed(session ?? ANONYMOUS, [{ permission, resource }])
  // Unknown, suspended or no member: no session in that workspace, which `can()` denies.
  return session ? decision! : { ...decision!, reason: 'forbidden', deniedBy: 'workspace', userId, workspaceId }
}
