import { LAST_USE_PRECISION_MS } from '../shared/api-keys'
import type { ApiKey, KeyResolution, NewApiKey } from '../shared/api-keys'
import type { AuditState } from '../shared/audit'
import { err } from '../shared/errors'
import { parseKeyName, parseScopes } from '../shared/fields'
import { inEnglish } from '../shared/messages/english'
import type { Page, PageRequest } from '../shared/page'
import type { Actor } from '../shared/people'
import type { InWorkspace } from '../shared/team'
import { recordAudit } from './audit'
import { findMembership, refuseKey, requireMembership, requireRoleAllows, requireRoleCovers, scopesOf } from './membership'
import { readPage, toIsoTime } from './paging'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { resolveMember } from './resolution'
import { apiKeys } from './tables'
import type { ApiKeyRow, MemberRow } from './tables'
import { labelOf, requireUser } from './users'

export const MAX_KEYS_PER_MEMBER = 100

async function toApiKey(db: Reader, row: Stored<ApiKeyRow>): Promise<ApiKey> {
  return {
    id: row.id,
    name: row.name,
    hint: row.hint,
    scopes: scopesOf(row),
    createdBy: await labelOf(db, await requireUser(db, row.user_id)),
    createdAt: toIsoTime(row.created_at),
    expiresAt: row.expires_at === null ? null : toIsoTime(row.expires_at),
    lastUsedAt: row.last_used_at === null ? null : toIsoTime(row.last_used_at),
    hasSecondFactor: row.has_second_factor === 1,
  }
}

function auditStateOf({ name, hint, scopes, expires_at: expiresAt }: ApiKeyRow): AuditState {
  return { name, hint, scopes, expiresAt: expiresAt === null ? null : toIsoTime(expiresAt) }
}

export function listKeysOf(db: Reader, member: MemberRow): Promise<Stored<ApiKeyRow>[]> {
  return db.list(apiKeys.index.by_workspace_user, { equal: [member.workspace_id, member.user_id] }, MAX_KEYS_PER_MEMBER)
}

export async function createApiKey(db: Writer, input: InWorkspace & NewApiKey): Promise<ApiKey> {
  const { actor, workspaceId } = input
  refuseKey(actor)
  const membership = await requireMembership(db, actor, workspaceId)
  const name = parseKeyName(input.name)
  const scopes = parseScopes(input.scopes)
  for (const scope of scopes) requireRoleAllows(membership, scope)
  if ((await listKeysOf(db, membership.member)).length >= MAX_KEYS_PER_MEMBER) {
    throw err('ERR_LIMIT', inEnglish('error.tooManyKeys', { max: MAX_KEYS_PER_MEMBER }))
  }

  const row = await db.insert(apiKeys, {
    workspace_id: workspaceId,
    user_id: actor.userId,
    name,
    key_hash: input.keyHash,
    hint: input.hint,
    scopes: scopes.join(' '),
    expires_at: input.lifeMs === null ? null : db.nowMs + input.lifeMs,
    last_used_at: null,
    has_second_factor: input.hasSecondFactor === true ? 1 : 0,
    created_at: db.nowMs,
  })
  await recordAudit(db, actor, { action: 'api_key.created', target: ['api_key', row.id], workspaceId, after: auditStateOf(row) })
  return toApiKey(db, row)
}

export function listApiKeys(
  db: Reader,
  { workspaceId, userId, ...page }: { workspaceId: string, userId?: string } & PageRequest,
): Promise<Page<ApiKey>> {
  const [index, equal] = userId === undefined
    ? [apiKeys.index.by_workspace, [workspaceId]]
    : [apiKeys.index.by_workspace_user, [workspaceId, userId]]
  return readPage(db, index, { equal, order: 'desc' }, page, row => toApiKey(db, row))
}

async function revoke(db: Writer, actor: Actor, row: Stored<ApiKeyRow>): Promise<void> {
  await db.delete(apiKeys, row.id)
  await recordAudit(db, actor, {
    action: 'api_key.revoked',
    target: ['api_key', row.id],
    workspaceId: row.workspace_id,
    before: auditStateOf(row),
  })
}

export async function revokeApiKey(
  db: Writer,
  { actor, workspaceId, keyId, ofAnyMember }: InWorkspace & { keyId: string, ofAnyMember: boolean },
): Promise<null> {
  refuseKey(actor)
  const acting = await requireMembership(db, actor, workspaceId, ofAnyMember ? 'users.manage' : undefined)
  const row = await db.get(apiKeys, keyId)
  if (row?.workspace_id !== workspaceId) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchKey'))
  if (!ofAnyMember && row.user_id !== actor.userId) throw err('ERR_FORBIDDEN', inEnglish('error.othersKey'))
  const holder = await findMembership(db, row.user_id, workspaceId)
  if (holder) requireRoleCovers(acting, holder.member.role)
  await revoke(db, actor, row)
  return null
}

/** For a member who goes: joining again must not bring their keys back to life. */
export async function revokeKeysOf(db: Writer, actor: Actor, member: MemberRow): Promise<void> {
  for (const row of await listKeysOf(db, member)) await revoke(db, actor, row)
}

export async function resolveApiKey(db: Reader, keyHash: string): Promise<KeyResolution | null> {
  const row = await findFirst(db, apiKeys.index.by_hash, keyHash)
  if (!row) return null
  const creator = await resolveMember(db, { userId: row.user_id, workspaceId: row.workspace_id })
  if (creator.status !== 'resolved') return creator.status === 'suspended' ? creator : null
  const key = { id: row.id, scopes: scopesOf(row), expiresAtMs: row.expires_at, lastUsedAtMs: row.last_used_at }
  // A key never carries its creator's power over the deployment.
  return { ...creator, capabilities: [], key: { ...key, hasSecondFactor: row.has_second_factor === 1 } }
}

export async function recordApiKeyUse(db: Writer, keyId: string): Promise<null> {
  const row = await db.get(apiKeys, keyId)
  if (row && db.nowMs - (row.last_used_at ?? 0) >= LAST_USE_PRECISION_MS) await db.patch(apiKeys, row.id, { last_used_at: db.nowMs })
  return null
}
