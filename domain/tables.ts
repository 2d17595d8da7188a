import type { Capability, Role } from '../shared/access/roles'
import type { AuditEntry } from '../shared/audit'
import { changes } from './changes'
import { declareTable, field } from './schema'
import type { RowOf } from './schema'

const { addedIn, integer, nullable, reference, text } = field

export const users = declareTable('users', {
  fields: {
    /** Email and name mirror the account that changed last. */
    email: nullable(text()),
    display_name: nullable(text()),
    last_workspace_id: nullable(reference('workspaces', { mayDangle: true })),
    suspended_at: nullable(integer()),
    /** Set while the user has no live account, or a provider blocks one of theirs. */
    deactivated_at: nullable(integer()),
    /** Raised by a suspension or deactivation, to void every invitation that the user has sent, in one write. */
    invitation_epoch: integer(),
    /** An erased user is deactivated for good, and has no name or address. */
    erased_at: addedIn(4, nullable(integer())),
    /** Since when they have been seen with a second factor. A later sign-in without one clears it. It admits no request. */
    second_factor_since: addedIn(6, nullable(integer())),
    created_at: integer(),
  },
  subjectOf: row => row.id,
})

export const searchTerms = declareTable('user_search_terms', {
  fields: { term: text(), user_id: reference('users') },
  indexes: { by_term: ['term'], by_user: ['user_id'] },
})

export const accounts = declareTable('auth_accounts', {
  fields: {
    user_id: reference('users'),
    provider: text(),
    provider_user_id: text(),
    email: nullable(text()),
    email_verified_at: nullable(integer()),
    display_name: nullable(text()),
    profile_updated_at: integer(),
    /** The account that was set aside when this one proved their address, until its holder reclaims it. */
    earlier_account_id: addedIn(4, nullable(text())),
    earlier_declined_at: addedIn(4, nullable(integer())),
    deactivated_at: nullable(integer()),
    created_at: integer(),
  },
  indexes: {
    by_identity: { fields: ['provider', 'provider_user_id'], unique: true },
    by_user: ['user_id'],
  },
  subjectOf: row => row.user_id,
})

/** A provider's latest word on whether it blocks an account. It is kept for strangers too, since its news can overtake a first sign-in. */
export const blocks = declareTable('account_blocks', {
  since: 2,
  fields: {
    provider: text(),
    provider_user_id: text(),
    blocked_at: nullable(integer()),
    /** By the provider's clock. */
    updated_at: integer(),
  },
  indexes: { by_identity: { fields: ['provider', 'provider_user_id'], unique: true } },
})

/** A user who has been cut off, and whose data is still being removed. */
export const erasures = declareTable('pending_erasures', {
  since: 4,
  fields: {
    user_id: reference('users'),
    /** Null for the operator. */
    actor_user_id: nullable(reference('users')),
  },
  indexes: { by_user: { fields: ['user_id'], unique: true } },
})

export const erasedIdentities = declareTable('erased_identities', {
  since: 4,
  fields: { digest: text() },
  indexes: { by_digest: { fields: ['digest'], unique: true } },
})

export const workspaces = declareTable('workspaces', {
  fields: {
    name: text(),
    /** One of its owners; there may be more among the members. */
    owner_user_id: reference('users'),
    /** JSON: `WorkspacePolicies`. Kept here, since every request needs them. */
    policies: text(),
    /** JSON: `OwnRole[]`. Kept here for the same reason, and so that a change outdates the workspace's cached sessions. */
    own_roles: addedIn(5, text(), '[]'),
    deleted_at: nullable(integer()),
    created_at: integer(),
  },
  indexes: { by_deletion: ['deleted_at'] },
  subjectOf: row => row.id,
})

export const members = declareTable('workspace_members', {
  fields: {
    workspace_id: reference('workspaces'),
    user_id: reference('users'),
    role: text<Role>(),
    created_at: integer(),
  },
  indexes: {
    by_user: ['user_id'],
    by_workspace: ['workspace_id'],
    by_workspace_user: { fields: ['workspace_id', 'user_id'], unique: true },
    by_workspace_role: ['workspace_id', 'role'],
  },
  subjectOf: row => row.user_id,
})

/** A row is deleted when it is accepted or revoked; the audit log keeps its story. */
export const invitations = declareTable('invitations', {
  fields: {
    workspace_id: reference('workspaces'),
    email: nullable(text()),
    role: text<Role>(),
    token_hash: text(),
    sender_user_id: reference('users'),
    sender_epoch: integer(),
    /** How many memberships of the workspace had ended when it was sent. */
    departure_count: addedIn(4, integer(), 0),
    expires_at: integer(),
    created_at: integer(),
  },
  indexes: {
    by_token: { fields: ['token_hash'], unique: true },
    by_workspace_expiry: ['workspace_id', 'expires_at'],
    by_workspace_email: ['workspace_id', 'email'],
    by_workspace_sender: ['workspace_id', 'sender_user_id'],
    by_sender: { fields: ['sender_user_id'], since: 4 },
    by_expiry: { fields: ['expires_at'], since: 4 },
  },
})

/** The latest end of each former member's membership. */
export const departures = declareTable('member_departures', {
  since: 4,
  fields: {
    workspace_id: reference('workspaces'),
    user_id: reference('users'),
    number: integer(),
    /** The name that the workspace last knew them by. */
    display_name: nullable(text()),
  },
  indexes: {
    by_workspace: ['workspace_id', 'number'],
    by_user: { fields: ['user_id', 'workspace_id'], unique: true },
    by_user_name: ['user_id', 'display_name'],
  },
})

export const apiKeys = declareTable('api_keys', {
  fields: {
    workspace_id: reference('workspaces'),
    user_id: reference('users'),
    name: text(),
    key_hash: text(),
    hint: text(),
    /** Separated by spaces. */
    scopes: text(),
    expires_at: nullable(integer()),
    last_used_at: nullable(integer()),
    /** 1 if the sign-in that made it had a second factor. */
    has_second_factor: addedIn(6, integer(), 0),
    created_at: integer(),
  },
  indexes: {
    by_hash: { fields: ['key_hash'], unique: true },
    by_workspace: ['workspace_id'],
    by_workspace_user: ['workspace_id', 'user_id'],
    by_user: { fields: ['user_id'], since: 4 },
  },
  subjectOf: row => row.user_id,
})

export const groups = declareTable('groups', {
  since: 5,
  fields: { workspace_id: reference('workspaces'), name: text(), created_at: integer() },
  indexes: { by_workspace: ['workspace_id'] },
  subjectOf: row => row.id,
})

/** Places and shares name a membership, not a user. They count only while it exists, and joining again makes a new one. */
export const groupPlaces = declareTable('group_places', {
  since: 5,
  fields: {
    workspace_id: reference('workspaces'),
    group_id: reference('groups', { mayDangle: true }),
    member_id: reference('workspace_members', { mayDangle: true }),
  },
  indexes: {
    by_workspace: ['workspace_id'],
    by_group: ['group_id'],
    by_member: { fields: ['member_id', 'group_id'], unique: true },
  },
  subjectOf: row => row.member_id,
})

export const shares = declareTable('record_shares', {
  since: 5,
  fields: {
    workspace_id: reference('workspaces'),
    kind: text(),
    record_id: text(),
    grantee_type: text<'member' | 'group'>(),
    grantee_id: text(),
    role: text(),
    created_at: integer(),
  },
  indexes: {
    by_record: { fields: ['workspace_id', 'kind', 'record_id', 'grantee_id'], unique: true },
    by_grantee: ['grantee_id', 'kind'],
  },
  subjectOf: row => row.grantee_id,
})

/** A membership or group that has ended, and whose shares and places are still being removed. */
export const endedGrantees = declareTable('ended_grantees', {
  since: 5,
  fields: { grantee_id: text() },
})

export const signingKeys = declareTable('signing_keys', {
  fields: { kid: text(), public_jwk: text(), sealed_private_jwk: text(), signs_from: integer() },
})

export const grants = declareTable('grants', {
  fields: { user_id: reference('users'), capability: text<Capability>(), created_at: integer() },
  indexes: { by_user: ['user_id'], by_capability: ['capability'] },
  subjectOf: row => row.user_id,
})

export const setupCodes = declareTable('setup_codes', {
  fields: { code_hash: text(), expires_at: integer() },
})

/** Its ids are plain text, since an entry outlives what it names. */
export const auditLog = declareTable('audit_log', {
  fields: {
    workspace_id: nullable(text()),
    actor_kind: text<AuditEntry['actor']['kind']>(),
    actor_user_id: nullable(text()),
    actor_key_id: nullable(text()),
    action: text<AuditEntry['action']>(),
    target_kind: text(),
    target_id: text(),
    /** JSON. */
    before_state: nullable(text()),
    after_state: nullable(text()),
    created_at: integer(),
    /** An entry of version 1 kept no names. */
    version: addedIn(4, integer(), 1),
    /** JSON: the name and address at the time. Null once they are erased. */
    actor_label: addedIn(4, nullable(text())),
    target_label: addedIn(4, nullable(text())),
    workspace_name: addedIn(4, nullable(text())),
    /** These two let an erasure find the entry. The address is empty if there is none, and null until that is known. */
    invited_address: addedIn(4, nullable(text())),
    namesake_user_id: addedIn(4, nullable(text())),
  },
  indexes: {
    by_workspace: ['workspace_id'],
    by_time: { fields: ['created_at'], since: 4 },
    by_action: { fields: ['action', 'created_at'], since: 4 },
    by_actor: { fields: ['actor_user_id', 'created_at'], since: 4 },
    by_actor_action: { fields: ['actor_user_id', 'action', 'created_at'], since: 4 },
    by_workspace_time: { fields: ['workspace_id', 'created_at'], since: 4 },
    by_workspace_action: { fields: ['workspace_id', 'action', 'created_at'], since: 4 },
    by_workspace_actor: { fields: ['workspace_id', 'actor_user_id', 'created_at'], since: 4 },
    by_workspace_actor_action: { fields: ['workspace_id', 'actor_user_id', 'action', 'created_at'], since: 4 },
    by_actor_label: ['actor_user_id', 'actor_label'],
    by_target_label: ['target_id', 'target_label'],
    by_invited_address: ['invited_address'],
    by_namesake: ['namesake_user_id'],
  },
})

/** One window of one caller's attempts. No row is shared between callers, so none is contended. */
export const rateLimits = declareTable('rate_limits', {
  since: 3,
  fields: { key_hash: text(), attempts: integer(), expires_at: integer() },
  indexes: { by_key: { fields: ['key_hash'], unique: true }, by_expiry: ['expires_at'] },
})

/** One refresh of an `oidc` or `workos` session: first a lease, then its verdict. */
export const renewals = declareTable('session_renewals', {
  since: 3,
  fields: {
    session_id: text(),
    generation: integer(),
    /** The process that is asking the issuer. Null once it has answered. */
    holder: nullable(text()),
    /** The next session, encrypted with the app secret. Null if the issuer has refused. */
    sealed_session: nullable(text()),
    expires_at: integer(),
  },
  indexes: { by_session: { fields: ['session_id', 'generation'], unique: true }, by_expiry: ['expires_at'] },
})

/** Kept for as long as a copy of the session's cookie would open. */
export const signOuts = declareTable('sign_outs', {
  since: 3,
  fields: { session_id: text(), expires_at: integer() },
  indexes: { by_session: { fields: ['session_id'], unique: true }, by_expiry: ['expires_at'] },
  subjectOf: row => row.session_id,
})

export const workspaceTables = [
  changes, users, searchTerms, accounts, blocks, workspaces, members, invitations, departures, apiKeys, signingKeys, grants,
  setupCodes, auditLog, rateLimits, renewals, signOuts, erasures, erasedIdentities, groups, groupPlaces, shares, endedGrantees,
] as const

export type UserRow = RowOf<typeof users>
export type AccountRow = RowOf<typeof accounts>
export type BlockRow = RowOf<typeof blocks>
export type WorkspaceRow = RowOf<typeof workspaces>
export type MemberRow = RowOf<typeof members>
export type InvitationRow = RowOf<typeof invitations>
export type ApiKeyRow = RowOf<typeof apiKeys>
export type GrantRow = RowOf<typeof grants>
export type RenewalRow = RowOf<typeof renewals>
export type AuditRow = RowOf<typeof auditLog>
export type GroupRow = RowOf<typeof groups>
export type ShareRow = RowOf<typeof shares>
