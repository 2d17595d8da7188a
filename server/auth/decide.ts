import type { AccessDecision } from '../../shared/access/decision'
import type { RequestFacts } from '../../shared/access/request-scope'
import type { Permission } from '../../shared/access/roles'
import { scopeToRequest } from '../../shared/policies/scoped-session'
import type { Standing } from '../../shared/policies/scoped-session'
import { ANONYMOUS } from '../../shared/session'
import type { AuthenticatedSession } from '../../shared/session'
import { decideNamed } from './records/decide'
import type { Named } from './records/decide'
import { toStanding } from './session/load-session'
import { useWorkspaceStore } from './stores/registry'

/** Null for someone who is no member, or cannot sign in. */
export async function findMemberStanding(userId: string, workspaceId: string): Promise<Standing | null> {
  const resolution = await (await useWorkspaceStore()).resolveMember({ userId, workspaceId })
  if (resolution.status !== 'resolved') return null
  return toStanding(resolution, { provider: 'internal', providerUserId: userId, expiresAt: new Date().toISOString() })
}

/** The session that a member would have in a workspace, for asking `can()` about someone who is not the caller. */
export async function findMemberSession(userId: string, workspaceId: string, request: Omit<RequestFacts, 'timeMs'>): Promise<AuthenticatedSession | null> {
  const standing = await findMemberStanding(userId, workspaceId)
  return standing && scopeToRequest(standing, { ...request, timeMs: Date.now() })
}

export async function decideFor(question: { userId: string, workspaceId: string, permission: Permission, resource?: Named, clientAddress?: string }): Promise<AccessDecision> {
  const { userId, workspaceId, permission, resource, clientAddress } = question
  const session = await findMemberSession(userId, workspaceId, { credential: 'service', clientAddress })
  const [decision] = await decideNamed(session ?? ANONYMOUS, [{ permission, resource }])
  // Unknown, suspended or no member: no session in that workspace, which `can()` denies.
  return session ? decision! : { ...decision!, reason: 'forbidden', deniedBy: 'workspace', userId, workspaceId }
}
