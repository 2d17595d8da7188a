import type { Auth, GenericDatabaseReader, GenericDataModel, UserIdentity } from 'convex/server'
import { findAccount } from '../../domain/accounts'
import { requireMembership } from '../../domain/membership'
import type { Reader } from '../../domain/port'
import type { Role, WorkspacePermission } from '../../shared/access/roles'
import { err, notAMemberError } from '../../shared/errors'
import { inEnglish } from '../../shared/messages/english'
import type { Actor } from '../../shared/store'
import { keepingErrorCodes } from './functions'
import { convexReader } from './port'
import { readTrust } from './trust'

export interface Caller {
  userId: string
  workspaceId: string
  role: Role
}

/**
 * Guards an app's own query or mutation. The token must list the permission, so the server's filters count,
 * and the caller's membership must allow it now, so a demotion does not wait for the token to end.
 * Pass `workspaceId` for a document or argument that names one. Throws a `ConvexError` with a `code`.
 */
export function requireCan<Model extends GenericDataModel>(
  ctx: { auth: Auth, db: GenericDatabaseReader<Model> },
  permission: WorkspacePermission,
  resource: { workspaceId?: string } = {},
): Promise<Caller> {
  return keepingErrorCodes(async () => {
    const db = convexReader(ctx.db)
    const identity = await ctx.auth.getUserIdentity()
    const { issuer } = readTrust()
    // The app may trust other issuers too, and their tokens could carry claims that look like ours.
    const [actor, workspaceId] = identity && identity.issuer === issuer
      ? readOwnToken(identity, permission, resource.workspaceId)
      : [await findProviderUser(db, identity), resource.workspaceId]
    if (workspaceId === undefined) throw err('ERR_INVALID_INPUT', 'This token names no workspace, so the function must.')

    // Spelt out, since a missing permission would ask for membership alone.
    const { member } = await requireMembership(db, actor, workspaceId, String(permission) as WorkspacePermission)
    return { userId: actor.userId, workspaceId, role: member.role }
  })
}

function readOwnToken(identity: UserIdentity, permission: string, namedWorkspaceId?: string): [Actor, string] {
  const { subject: userId, workspace_id: workspaceId, permissions, key_id: keyId } = identity
  if (typeof workspaceId !== 'string' || (namedWorkspaceId !== undefined && namedWorkspaceId !== workspaceId)) throw notAMemberError()
  if (!Array.isArray(permissions) || !permissions.includes(permission)) throw err('ERR_FORBIDDEN', `This token does not allow ${permission}.`)
  return [{ userId, keyId: typeof keyId === 'string' ? keyId : undefined }, workspaceId]
}

async function findProviderUser(db: Reader, identity: UserIdentity | null): Promise<Actor> {
  const { provider } = readTrust()
  const account = identity && identity.issuer === provider?.issuer ? await findAccount(db, { provider: provider.id, providerUserId: identity.subject }) : null
  if (account?.deactivated_at !== null) throw err('ERR_UNAUTHENTICATED', inEnglish('denial.signIn'))
  return { userId: account.user_id }
}
