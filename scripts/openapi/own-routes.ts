import { pageOf, showing } from './answer'
import * as answers from './answers'
import type { RouteNotes } from './operation'
import { ACME, IDS, LINK_TOKEN, SITE } from './samples'

const { ok, workspace, user, ownRole, group } = answers
const { userId, workspaceId } = IDS
const W = '/api/workspaces/{workspaceId}'
const SHARES = `${W}/shares/{kind}/{recordId}`
const USER = '/api/admin/users/{userId}'

const auditPage = pageOf(answers.auditEntry)
const auditCsv = { csv: '"time","action","actor_kind",…\r\n"2026-01-31T09:00:00.000Z","workspace.renamed","user",…\r\n' }
const auditQuery = { action: 'workspace.renamed', from: '2026-01-31' }

/** What a route's declaration does not say. `body` and `query` are examples; their schemas come from the declaration. */
export const OWN_ROUTES: Readonly<Record<string, RouteNotes>> = {
  'GET /api/health': { summary: 'Check that the store answers', answer: answers.health },
  'GET /api/auth/session': { summary: 'Get the session', answer: answers.sessionAnswer },
  'GET /api/auth/access': { summary: 'Get the session and a decision on each permission', answer: answers.accessSnapshot },
  'GET /api/auth/can': { summary: 'Ask about a permission', query: { permission: 'workspace.read' }, answer: answers.decision },
  'POST /api/auth/can': {
    summary: 'Ask about several permissions or records',
    body: { checks: [{ permission: 'workspace.read' }] },
    answer: answers.decisions,
  },
  'PUT /api/auth/workspace': { summary: 'Choose a workspace', body: { workspaceId }, answer: answers.sessionAnswer },
  'POST /api/auth/token': { summary: 'Get a token for another service', body: { providerId: 'convex' }, answer: answers.token },

  'GET /api/account/export': { summary: 'Download one\'s own data, as a stream', answer: answers.accountExport },
  'DELETE /api/account': { summary: 'Erase oneself', answer: answers.erasure },
  'POST /api/account': { summary: 'Give an erased identity a new user', answer: ok },

  'GET /api/workspaces': { summary: 'List one\'s workspaces', answer: pageOf(workspace) },
  'POST /api/workspaces': { summary: 'Create a workspace', body: { name: ACME.name }, answer: workspace },
  [`GET ${W}`]: { summary: 'Get a workspace', answer: workspace },
  [`PATCH ${W}`]: { summary: 'Rename a workspace', body: { name: ACME.name }, answer: workspace },
  [`DELETE ${W}`]: { summary: 'Delete a workspace', answer: ok },
  [`POST ${W}/transfer`]: { summary: 'Hand a workspace to a member', body: { userId }, answer: ok },

  [`GET ${W}/members`]: { summary: 'List the members', query: { limit: 50 }, answer: answers.members },
  [`GET ${W}/members/search`]: { summary: 'Search the members', query: { search: 'ada' }, answer: answers.memberMatches },
  [`PATCH ${W}/members/{userId}`]: { summary: 'Change a member\'s role', body: { role: 'editor' }, answer: answers.member },
  [`DELETE ${W}/members/{userId}`]: { summary: 'Remove a member, or leave', answer: ok },

  [`GET ${W}/invitations`]: { summary: 'List the open invitations', answer: pageOf(answers.invitation) },
  [`POST ${W}/invitations`]: {
    summary: 'Invite an address, or make a link',
    body: { email: 'grace@example.com', role: 'editor' },
    answer: answers.issuedInvitation,
  },
  [`POST ${W}/invitations/{invitationId}/resend`]: { summary: 'Renew an invitation', answer: answers.issuedInvitation },
  [`DELETE ${W}/invitations/{invitationId}`]: { summary: 'Withdraw an invitation', answer: ok },
  'GET /api/invitations/preview': { summary: 'Look at an invitation', query: { token: LINK_TOKEN }, answer: answers.invitationPreview },
  'POST /api/invitations/accept': {
    summary: 'Accept an invitation',
    body: { token: LINK_TOKEN },
    answer: showing(workspace, { role: 'editor' }),
  },

  [`GET ${W}/roles`]: { summary: 'List the workspace\'s own roles', answer: pageOf(ownRole) },
  [`POST ${W}/roles`]: { summary: 'Create a role', body: { name: 'Reviewer', permissions: ['workspace.read'] }, answer: ownRole },
  [`PATCH ${W}/roles/{roleId}`]: { summary: 'Change a role', body: { name: 'Reviewer' }, answer: ownRole },
  [`DELETE ${W}/roles/{roleId}`]: { summary: 'Delete a role', answer: ok },

  [`GET ${W}/groups`]: { summary: 'List the groups', answer: pageOf(group) },
  [`POST ${W}/groups`]: { summary: 'Create a group', body: { name: 'Design' }, answer: group },
  [`PATCH ${W}/groups/{groupId}`]: { summary: 'Rename a group', body: { name: 'Design' }, answer: group },
  [`DELETE ${W}/groups/{groupId}`]: { summary: 'Delete a group', answer: ok },
  [`GET ${W}/groups/{groupId}/members`]: { summary: 'List a group\'s members', answer: pageOf(answers.userLabel) },
  [`PUT ${W}/groups/{groupId}/members/{userId}`]: { summary: 'Add a member to a group', answer: ok },
  [`DELETE ${W}/groups/{groupId}/members/{userId}`]: { summary: 'Take a member out of a group', answer: ok },

  [`GET ${SHARES}`]: { summary: 'List a record\'s shares', answer: answers.shares },
  [`GET ${SHARES}/candidates`]: { summary: 'Find whom to share with', query: { search: 'ada' }, answer: answers.candidates },
  [`PUT ${SHARES}`]: { summary: 'Share a record', body: { userId, role: 'reader' }, answer: answers.share },
  [`DELETE ${SHARES}`]: { summary: 'End a share', query: { userId }, answer: ok },

  [`GET ${W}/api-keys`]: { summary: 'List API keys', answer: pageOf(answers.apiKey) },
  [`POST ${W}/api-keys`]: {
    summary: 'Create an API key',
    body: { name: 'Nightly report', scopes: ['workspace.read'], expiresInDays: 7 },
    answer: answers.issuedApiKey,
  },
  [`DELETE ${W}/api-keys/{keyId}`]: { summary: 'Revoke an API key', answer: ok },

  [`GET ${W}/policies`]: { summary: 'List the policies and their state', answer: pageOf(answers.policy) },
  [`PUT ${W}/policies/{policyId}`]: {
    summary: 'Turn a policy on or off',
    body: { enabled: true, entries: ['example.com'] },
    answer: answers.policySetting,
  },
  [`GET ${W}/without-second-factor`]: { summary: 'List whom `two-factor` would stop', answer: pageOf(answers.memberWithoutFactor) },
  [`GET ${W}/inspection`]: {
    summary: 'Explain a member\'s access',
    query: { userId, permission: 'workspace.read' },
    answer: answers.inspection,
  },
  [`GET ${W}/audit`]: { summary: 'Read the workspace\'s audit log', query: auditQuery, answer: auditPage },
  [`GET ${W}/audit.csv`]: { summary: 'Download the workspace\'s audit log', query: auditQuery, answer: auditCsv },

  'POST /api/admin/bootstrap': { summary: 'Become the first administrator', body: { code: LINK_TOKEN }, answer: ok },
  'GET /api/admin/users': { summary: 'List or search the users', query: { search: 'ada' }, answer: pageOf(user) },
  [`GET ${USER}`]: { summary: 'Get a user and their workspaces', answer: answers.userDetails },
  [`DELETE ${USER}`]: { summary: 'Erase a user', answer: answers.erasure },
  [`PUT ${USER}/suspension`]: { summary: 'Suspend a user', answer: answers.suspendedUser },
  [`DELETE ${USER}/suspension`]: { summary: 'Restore a user', answer: user },
  [`DELETE ${USER}/factors`]: { summary: 'Reset a user\'s factors and sessions', answer: answers.factorReset },
  [`PUT ${USER}/grants/{capability}`]: {
    summary: 'Grant a capability',
    answer: showing(user, { capabilities: ['deployment.audit.read'] }),
  },
  [`DELETE ${USER}/grants/{capability}`]: { summary: 'Take a capability away', answer: user },
  'GET /api/admin/workspaces': { summary: 'List every workspace', answer: pageOf(answers.workspaceOverview) },
  'GET /api/admin/workspaces/{id}/members': { summary: 'List any workspace\'s members', answer: answers.members },
  'PUT /api/admin/workspaces/{id}/owner': { summary: 'Appoint an owner where none can sign in', body: { userId }, answer: ok },
  'GET /api/admin/audit': { summary: 'Read the whole audit log', query: auditQuery, answer: auditPage },
  'GET /api/admin/audit.csv': { summary: 'Download the whole audit log', query: auditQuery, answer: auditCsv },

  'POST /api/internal/decide': {
    summary: 'Ask about any member',
    body: { userId, workspaceId, permission: 'workspace.read' },
    answer: answers.decision,
  },
  'POST /api/internal/notify': {
    summary: 'Send a mail',
    body: { to: 'ada@example.com', subject: 'Your report', text: 'It is ready.', action: { label: 'Open it', url: `${SITE}/report` } },
    answer: answers.mailed,
  },
  'GET /api/internal/maintenance': { summary: 'Run maintenance for a bounded time', answer: answers.maintenance },
  'GET /.well-known/jwks.json': { summary: 'Get the keys that verify our tokens', answer: answers.keySet },
  'GET /.well-known/openid-configuration': { summary: 'Get the issuer\'s metadata', answer: answers.issuerMetadata },
}
