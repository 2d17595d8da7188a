// Who a function's token speaks for, and what the server's filters left them when it was issued.
import type { Auth, UserIdentity } from 'convex/server'
import { findAccount } from '../../domain/accounts'
import { roleOf } from '../../domain/membership'
import type { ActingMembership } from '../../domain/membership'
import type { Reader } from '../../domain/port'
import type { Condition } from '../../shared/access/conditions'
import type { Kind } from '../../shared/access/kinds'
import type { WorkspacePermission } from '../../shared/access/roles'
import { err, needsPersonError, notAMemberError } from '../../shared/errors'
import { inEnglish } from '../../shared/messages/english'
import type { Actor } from '../../shared/people'
import { RECORD_CLAIM_VERSION, stampRole } from '../../shared/record-claim'
import type { RecordClaim } from '../../shared/record-claim'
import { readTrust } from './trust'

export interface Token {
  actor: Actor
  /** Undefined for a sign-in provider's own token, which has passed no filter. */
  claims?: { workspaceId: string, permissions: unknown[], records: unknown }
}

export async function readToken(db: Reader, auth: Auth): Promise<Token> {
  const identity = await auth.getUserIdentity()
  // The app may trust other issuers too, and their tokens could carry claims that look like ours.
  return identity && identity.issuer === readTrust().issuer ? readOwnToken(identity) : { actor: await findProviderUser(db, identity) }
}

function readOwnToken({ subject: userId, workspace_id: workspaceId, permissions, key_id: keyId, records }: UserIdentity): Token {
  if (typeof workspaceId !== 'string') throw notAMemberError()
  return {
    actor: { userId, keyId: typeof keyId === 'string' ? keyId : undefined },
    claims: { workspaceId, permissions: Array.isArray(permissions) ? permissions : [], records },
  }
}

async function findProviderUser(db: Reader, identity: UserIdentity | null): Promise<Actor> {
  const { provider } = readTrust()
  const isTrusted = identity && provider && identity.issuer === provider.issuer
  const account = isTrusted ? await findAccount(db, { provider: provider.id, providerUserId: identity.subject }) : null
  if (account?.deactivated_at !== null) throw err('ERR_UNAUTHENTICATED', inEnglish('denial.signIn'))
  return { userId: account.user_id }
}

/** The token's workspace. One that the function names must be the same. */
export function chooseWorkspace({ claims }: Token, namedWorkspaceId: string | undefined): string {
  if (claims && namedWorkspaceId !== undefined && namedWorkspaceId !== claims.workspaceId) throw notAMemberError()
  const workspaceId = claims?.workspaceId ?? namedWorkspaceId
  if (workspaceId === undefined) throw err('ERR_INVALID_INPUT', 'This token names no workspace, so the function must.')
  return workspaceId
}

/** What a record must meet, besides being within the role or a share. Throws unless the token can speak for every policy. */
export function requireConditions({ claims }: Token, acting: ActingMembership, permission: WorkspacePermission, kind: Kind): Condition[] {
  if (!claims) {
    if (kind.providerTokens.includes(permission)) return []
    throw err('ERR_FORBIDDEN', `A sign-in provider's token has passed no policy, so it does not allow ${permission} on a ${kind.name}.`)
  }
  if (acting.scopes && !acting.scopes.includes(permission)) throw needsPersonError()

  const { role, rules } = parseRecordClaim(claims.records)
  const rule = rules.find(rule => rule.kind === kind.name && rule.permissions.includes(permission))
  if (!rule) {
    throw err('ERR_FORBIDDEN', `This token does not allow ${permission} on a ${kind.name}: it is denied, or only the server can decide it.`)
  }
  // Or a demoted owner would keep what a policy leaves to owners.
  if (rule.isForRole && role !== stampRole(roleOf(acting))) {
    throw err('ERR_FORBIDDEN', 'This token is for an earlier role. Fetch a new one.')
  }
  return rule.where
}

/** Our issuer signed it, so the version vouches for the rest. */
function parseRecordClaim(text: unknown): RecordClaim {
  const claim: RecordClaim | null = typeof text === 'string' ? JSON.parse(text) : null
  if (claim?.version === RECORD_CLAIM_VERSION) return claim
  throw err('ERR_FORBIDDEN', 'This token says nothing of records that these functions can read. '
    + 'Deploy the server and Convex from the same code.')
}
