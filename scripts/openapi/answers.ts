// What the package's own routes answer. `same-types.ts` holds these equal to the types that the handlers return.
import { z } from 'zod'
import { API_KEY_PREFIX } from '../../server/auth/settings/credentials'
import { REMEDIES } from '../../shared/access/decision'
import type { Resource } from '../../shared/access/decision'
import { listCapabilities, listRoles, listWorkspacePermissions } from '../../shared/access/roles'
import type { Capability, Permission, Role, WorkspacePermission } from '../../shared/access/roles'
import { AUDIT_ACTIONS } from '../../shared/audit'
import { answer, named, pageOf } from './answer'
import { ACME, ADA, IDS, LATER, LINK_TOKEN, SITE, TIME } from './samples'

/** Examples and not an enum, since an app may declare more. */
function openName<Name extends string>(name: string, description: string, examples: string[]): z.ZodType<Name> {
  return named(name, z.string().meta({ description, examples })) as z.ZodType as z.ZodType<Name>
}

export const text = z.string()
export const flag = z.boolean()
export const count = z.number().meta({ type: 'integer' })
export const time = z.string().meta({ format: 'date-time' })
export const channel = z.enum(['console', 'smtp', 'novu']).describe('With `console` no mail is sent, and the server logs it.')
export const role = openName<Role>('Role', 'A built-in role, one of the app\'s, or the id of a workspace\'s own.', listRoles())
export const capability = openName<Capability>('Capability', 'A permission over the whole deployment.', listCapabilities())
const scope = openName<WorkspacePermission>('WorkspacePermission', 'A permission within a workspace.', listWorkspacePermissions())
const permission = openName<Permission>('Permission', 'A workspace permission or a capability.', ['workspace.read', 'deployment.admin'])
const remedy = z.enum(REMEDIES).describe('What the person can do about a denial.')
const status = z.enum(['active', 'suspended', 'deactivated'])
const idAndName = z.object({ id: text, name: text })
export const roleLabel = { role, roleName: text.optional().describe('Set if the role is one of the workspace\'s own.') }

export const ok = answer('Ok', z.object({ ok: z.literal(true) }), { ok: true })
export const health = answer('Health', z.object({ status: z.literal('ok') }), { status: 'ok' })

// Workspaces and their people

export const userLabel = answer('UserLabel', z.object({
  userId: text,
  email: text.nullable(),
  emailVerified: flag.optional(),
  displayName: text.nullable(),
}), ADA)

export const workspace = answer('Workspace', idAndName.extend(roleLabel), { ...ACME, role: 'owner' })

export const member = answer(
  'Member',
  userLabel.schema.extend({ ...roleLabel, status, joinedAt: time }),
  { ...ADA, role: 'editor', status: 'active', joinedAt: TIME },
)
export const members = pageOf(member)
export const memberMatches = answer(
  'MemberMatches',
  z.object({ items: z.array(member.schema), isComplete: flag }),
  { items: [member.example], isComplete: true },
)
export const memberWithoutFactor = answer(
  'MemberWithoutSecondFactor',
  userLabel.schema.extend({ hasSecondFactor: flag, keyCount: count }),
  { ...ADA, hasSecondFactor: false, keyCount: 0 },
)

export const invitation = answer(
  'Invitation',
  z.object({ id: text, email: text.nullable(), ...roleLabel, invitedBy: userLabel.schema, expiresAt: time }),
  { id: IDS.invitationId, email: 'grace@example.com', role: 'editor', invitedBy: ADA, expiresAt: LATER },
)
export const issuedInvitation = answer(
  'IssuedInvitation',
  invitation.schema.extend({ token: text, url: text, delivery: z.enum(['sent', 'printed', 'failed', 'none']) }),
  { ...invitation.example, token: LINK_TOKEN, url: `${SITE}/invite?token=${LINK_TOKEN}`, delivery: 'sent' },
)
export const invitationPreview = answer('InvitationPreview', z.object({
  workspace: idAndName,
  ...roleLabel,
  invitedBy: text.nullable(),
  isMember: flag,
  obstacle: text.nullable().describe('Why the caller cannot accept it.'),
}), { workspace: ACME, role: 'editor', invitedBy: ADA.displayName, isMember: false, obstacle: null })

export const ownRole = answer(
  'OwnRole',
  z.object({ id: role, name: text, permissions: z.array(scope) }),
  { id: IDS.roleId, name: 'Reviewer', permissions: ['workspace.read'] },
)
export const group = answer('Group', idAndName.extend({}), { id: IDS.groupId, name: 'Design' })

export const apiKey = answer('ApiKey', z.object({
  id: text,
  name: text,
  hint: text,
  scopes: z.array(scope),
  createdBy: userLabel.schema,
  createdAt: time,
  expiresAt: time.nullable(),
  lastUsedAt: time.nullable(),
  hasSecondFactor: flag.optional(),
}), {
  id: IDS.keyId,
  name: 'Nightly report',
  hint: `${API_KEY_PREFIX}…x7Qk`,
  scopes: ['workspace.read'],
  createdBy: ADA,
  createdAt: TIME,
  expiresAt: LATER,
  lastUsedAt: null,
})
export const issuedApiKey = answer(
  'IssuedApiKey',
  apiKey.schema.extend({ key: text.describe('Shown only here.') }),
  { ...apiKey.example, key: `${API_KEY_PREFIX}the-secret-x7Qk` },
)

// Shares

const candidate = named('Candidate', z.object({
  userId: text.optional(),
  user: userLabel.schema.optional(),
  groupId: text.optional(),
  group: group.schema.optional(),
}))
export const candidates = answer(
  'Candidates',
  z.object({ items: z.array(candidate), isComplete: flag, isExact: flag.optional() }),
  { items: [{ userId: IDS.userId, user: ADA }], isComplete: true },
)
export const share = answer('Share', candidate.extend({ role: text }), { userId: IDS.userId, user: ADA, role: 'reader' })
export const shares = answer('Shares', z.object({
  items: z.array(share.schema),
  cursor: z.null(),
  givableRoles: z.array(text),
  obstacle: text.nullable().describe('Why the caller has no role to give.'),
  lockedRoles: z.array(text).describe('The caller can neither change nor end a share with one of these.'),
  takeoverRoles: z.array(text).describe('What an owner may give themselves on a restricted record.'),
}), { items: [share.example], cursor: null, givableRoles: ['reader'], obstacle: null, lockedRoles: [], takeoverRoles: [] })

// Sessions and decisions

const session = named('Session', z.object({
  authenticated: z.literal(true),
  provider: text,
  providerUserId: text,
  sessionId: text.optional(),
  apiKey: z.object({ id: text, scopes: z.array(scope) }).optional(),
  user: z.object({ id: text, email: text.optional(), emailVerified: flag, displayName: text.optional() }),
  workspace: idAndName,
  role,
  ownRole: ownRole.schema.optional(),
  capabilities: z.array(capability),
  authenticatedAt: time.optional(),
  hasSecondFactor: flag.optional(),
  expiresAt: time,
}))
const signedIn = z.object({ authenticated: z.literal(true), session })
const signedOut = z.object({ authenticated: z.literal(false), session: z.null() })

export const sessionAnswer = answer('SessionAnswer', z.union([signedIn, signedOut]), {
  authenticated: true,
  session: {
    authenticated: true,
    provider: 'local',
    providerUserId: 'Xq3vT8mK2pL9wR4n',
    user: { id: IDS.userId, email: ADA.email, emailVerified: true, displayName: ADA.displayName },
    workspace: ACME,
    role: 'owner',
    capabilities: [],
    expiresAt: LATER,
  },
})

/** Less than its type, on purpose: `attributes` is the app's row, and an answer that held it would be a leak. */
const resource = z.object({
  kind: text,
  id: text.optional(),
  workspaceId: text.optional(),
  restricted: z.union([flag, z.number(), z.null()]).optional(),
}) as z.ZodType as z.ZodType<Resource>

export const decision = answer('AccessDecision', z.object({
  allowed: flag,
  permission,
  reason: z.enum(['unauthenticated', 'forbidden', 'unknown-permission']).optional(),
  userId: text.optional(),
  workspaceId: text.optional(),
  role: role.optional(),
  resource: resource.optional(),
  deniedBy: text.optional().describe('`role`, `scope`, `workspace`, or the id of a policy.'),
  message: text.optional().describe('A policy\'s explanation, fit to show to the user.'),
  remedy: remedy.optional(),
}), { allowed: true, permission: 'workspace.read', userId: IDS.userId, workspaceId: IDS.workspaceId, role: 'owner' })
export const decisions = answer('AccessDecisions', z.object({ decisions: z.array(decision.schema) }), { decisions: [decision.example] })

export const newcomer = named('Newcomer', z.object({
  reason: z.enum(['not-invited', 'erased']),
  canStartAgain: flag,
  email: text.optional(),
  emailVerified: flag,
  displayName: text.optional(),
}))
const snapshotFields = {
  decisions: z.record(text, decision.schema).describe('By permission.'),
  capabilityNames: z.array(text).optional(),
  newcomer: newcomer.optional(),
  uncheckedMessage: text.optional(),
}
export const accessSnapshot = answer(
  'AccessSnapshot',
  z.union([signedIn.extend(snapshotFields), signedOut.extend(snapshotFields)]),
  { ...sessionAnswer.example, capabilityNames: listCapabilities(), decisions: { 'workspace.read': decision.example } },
)

const inspectedShare = z.object({
  kind: text,
  recordId: text,
  role: text,
  groupId: text.nullable(),
  groupName: text.optional(),
  gives: flag,
})
export const inspection = answer('Inspection', z.object({
  decision: decision.schema,
  roleName: text.optional(),
  roleAllows: flag,
  record: z.object({
    isRestricted: flag,
    shares: z.array(inspectedShare),
  }).optional(),
  policies: z.array(z.object({
    id: text,
    verdict: z.enum(['allows', 'denies', 'does-not-apply']),
    message: text.optional(),
    remedy: remedy.optional(),
  })),
}), { decision: decision.example, roleAllows: true, policies: [{ id: 'email-domains', verdict: 'allows' }] })

export const policySetting = answer(
  'PolicySetting',
  z.object({ id: text, enabled: flag, entries: z.array(text) }),
  { id: 'email-domains', enabled: true, entries: ['example.com'] },
)
export const policy = answer('Policy', policySetting.schema.extend({
  title: text,
  description: text.nullable(),
  isEnforced: flag,
  isOptional: flag,
  entriesField: z.object({ label: text, example: text }).nullable(),
}), {
  ...policySetting.example,
  title: 'Email domains',
  description: null,
  isEnforced: false,
  isOptional: true,
  entriesField: { label: 'Domains', example: 'example.com' },
})

// Administration

const auditAction = named('AuditAction', z.union([z.enum(AUDIT_ACTIONS), z.templateLiteral(['app.', text])]))
const auditState = z.record(text, text.nullable()).nullable()

export const auditEntry = answer('AuditEntry', z.object({
  id: text,
  action: auditAction,
  actor: z.object({ kind: z.enum(['user', 'operator', 'provider']), user: userLabel.schema.nullable(), keyId: text.nullable() }),
  target: z.object({ kind: text, id: text, user: userLabel.schema.nullable() }),
  workspaceId: text.nullable(),
  workspaceName: text.nullable(),
  before: auditState,
  after: auditState,
  createdAt: time,
  hasLaterNames: flag.optional().describe('Set if the names are today\'s, and not those of the time.'),
}), {
  id: 'e2a7c5d9-4f18-4b63-9d20-8b1c7e5f3a46',
  action: 'workspace.renamed',
  actor: { kind: 'user', user: ADA, keyId: null },
  target: { kind: 'workspace', id: ACME.id, user: null },
  workspaceId: ACME.id,
  workspaceName: ACME.name,
  before: { name: 'Ada\'s workspace' },
  after: { name: ACME.name },
  createdAt: TIME,
})

export const user = answer('User', userLabel.schema.extend({
  status,
  capabilities: z.array(capability),
  accounts: z.array(z.object({ provider: text, providerUserId: text, email: text.nullable(), emailVerified: flag, isActive: flag })),
  createdAt: time,
}), {
  ...ADA,
  status: 'active',
  capabilities: [],
  accounts: [{ provider: 'local', providerUserId: 'Xq3vT8mK2pL9wR4n', email: ADA.email, emailVerified: true, isActive: true }],
  createdAt: TIME,
})
const onlyOwnerOf = z.array(idAndName).describe('The workspaces that depend on this owner.')
export const suspendedUser = answer(
  'SuspendedUser',
  user.schema.extend({ onlyOwnerOf }),
  { ...user.example, status: 'suspended', onlyOwnerOf: [ACME] },
)
export const userDetails = answer(
  'UserDetails',
  user.schema.extend({ workspaces: z.array(workspace.schema), onlyOwnerOf }),
  { ...user.example, workspaces: [workspace.example], onlyOwnerOf: [ACME] },
)
export const workspaceOverview = answer(
  'WorkspaceOverview',
  idAndName.extend({ owner: userLabel.schema, hasActiveOwner: flag.optional(), createdAt: time }),
  { ...ACME, owner: ADA, hasActiveOwner: true, createdAt: TIME },
)
export const erasure = answer(
  'Erasure',
  ok.schema.extend({ isDone: flag.describe('If false, maintenance removes the rest.') }),
  { ok: true, isDone: true },
)
export const factorReset = answer(
  'FactorReset',
  ok.schema.extend({ isTold: flag.describe('Whether the user was told by mail.') }),
  { ok: true, isTold: true },
)

const activity = z.object({
  action: auditAction,
  workspaceId: text.nullable(),
  target: z.object({ kind: text, id: text }),
  keyId: text.nullable(),
  as: userLabel.schema.omit({ userId: true }).nullable().describe('The name and address that the log has for the user.'),
  createdAt: time,
})
export const accountExport = answer('AccountExport', z.object({
  format: z.literal('gatehouse-account'),
  version: z.literal(1),
  exportedAt: time,
  user: user.schema,
  signIn: z.looseObject({}).optional().describe('What the provider keeps. Under `local`, the factors and the connections.'),
  workspaces: z.array(workspace.schema),
  apiKeys: z.array(apiKey.schema.omit({ hint: true, createdBy: true, hasSecondFactor: true }).extend({ workspaceId: text })),
  invitationsSent: z.array(z.object({ id: text, workspaceId: text, role, createdAt: time, expiresAt: time })),
  activity: z.array(activity),
  groups: z.array(idAndName.extend({ workspaceId: text })).optional(),
  shares: z.array(z.object({ workspaceId: text, kind: text, recordId: text, role: text, createdAt: time })).optional(),
  app: z.record(text, z.array(z.unknown())).describe('A list for each exporter that the app registers.'),
}), {
  format: 'gatehouse-account',
  version: 1,
  exportedAt: LATER,
  user: user.example,
  workspaces: [workspace.example],
  apiKeys: [],
  invitationsSent: [],
  activity: [],
  groups: [],
  shares: [],
  app: {},
})

// For other services

export const token = answer('BrokeredToken', z.object({ token: text, expiresAt: time }), { token: 'a.signed.jwt', expiresAt: TIME })
export const mailed = answer('Mailed', z.object({ channel }), { channel: 'smtp' })
export const maintenance = answer(
  'MaintenanceRun',
  z.object({ isDone: flag, jobs: z.record(text, z.enum(['done', 'unfinished'])) }),
  { isDone: true, jobs: { 'deleted-workspaces': 'done' } },
)

const publicKey = z.object({
  kty: z.literal('EC'),
  crv: z.literal('P-256'),
  x: text,
  y: text,
  kid: text,
  alg: z.literal('ES256'),
  use: z.literal('sig'),
})
export const keySet = answer('KeySet', z.object({ keys: z.array(publicKey) }), {
  keys: [{ kty: 'EC', crv: 'P-256', x: 'base64url-x', y: 'base64url-y', kid: 'the-thumbprint', alg: 'ES256', use: 'sig' }],
})
export const issuerMetadata = answer('IssuerMetadata', z.object({
  issuer: text,
  jwks_uri: text,
  response_types_supported: z.array(text),
  subject_types_supported: z.array(text),
  id_token_signing_alg_values_supported: z.array(text),
}), {
  issuer: SITE,
  jwks_uri: `${SITE}/.well-known/jwks.json`,
  response_types_supported: ['id_token'],
  subject_types_supported: ['public'],
  id_token_signing_alg_values_supported: ['ES256'],
})
