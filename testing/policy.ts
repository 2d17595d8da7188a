import { can } from '../shared/access/can'
import type { AccessDecision, Resource } from '../shared/access/decision'
import { findKind } from '../shared/access/kinds'
import type { RecordRow } from '../shared/access/kinds'
import { askAbout } from '../shared/access/records'
import { attachShares } from '../shared/access/request-scope'
import type { RequestFacts } from '../shared/access/request-scope'
import { isPermission } from '../shared/access/roles'
import type { Permission } from '../shared/access/roles'
import type { Policy } from '../shared/policies/define'
import { parseEntries } from '../shared/policies/entries'
import { registerPolicy } from '../shared/policies/installed'
import { scopeToRequest } from '../shared/policies/scoped-session'
import type { AuthenticatedSession } from '../shared/session'
import { buildSession } from './sessions'

export interface PolicyCase<Facts> {
  permission: Permission
  /** Default: `buildSession()`. */
  session?: AuthenticatedSession
  resource?: Resource
  /** A row of the policy's kind, or of `resource.kind`. It is in the session's workspace unless it says otherwise. */
  record?: Partial<RecordRow> & Record<string, unknown>
  /** The roles in which the record is shared with the session's user. */
  shares?: string[]
  request?: Partial<RequestFacts>
  /** What an optional policy is turned on with. */
  entries?: string[]
  /** Takes the place of the policy's `load`. */
  facts?: Facts
}

let previous: Promise<unknown> = Promise.resolve()

/** The decision of the real `can()` with this one policy on, `load` and the four laws included. It needs no server. */
export function testPolicy<Facts>(policy: Policy<Facts>, given: PolicyCase<NoInfer<Facts>>): Promise<AccessDecision> {
  // One at a time: filters are global, so concurrent cases would judge each other's questions.
  const decision = previous.then(() => decideAlone(policy, given))
  previous = decision.catch(() => {})
  return decision
}

async function decideAlone<Facts>(policy: Policy<Facts>, given: PolicyCase<Facts>): Promise<AccessDecision> {
  const { permission, session = buildSession(), resource, request, entries = [] } = given
  // It would be denied, and a test that expects a denial would pass for the wrong reason.
  if (!isPermission(permission)) {
    throw new Error(`"${permission}" is not a known permission. For one of your own, call installAccess(access) first.`)
  }

  const dispose = registerPolicy('facts' in given ? { ...policy, load: () => given.facts } : policy)
  try {
    const policies = policy.optional ? { [policy.id]: parseEntries(policy.optional, entries) } : {}
    const facts = { timeMs: Date.now(), credential: session.apiKey ? 'api-key' : 'session', ...request } as const
    const scoped = await scopeToRequest({ session, policies }, facts)
    return can(scoped, permission, given.record ? shareWith(scoped, resource?.kind ?? policy.kind, given) : resource)
  }
  finally {
    dispose()
  }
}

function shareWith(session: AuthenticatedSession, kind: string | undefined, { record, shares = [] }: PolicyCase<unknown>): Resource {
  const declared = kind === undefined ? undefined : findKind(kind)
  if (!declared) {
    throw new Error('A record needs a declared kind. Call installAccess(access), and give the policy or the resource that kind.')
  }
  const unknown = shares.find(role => !declared.roles.has(role))
  if (unknown !== undefined) throw new Error(`"${unknown}" is not a role of ${declared.name}.`)

  const resource = askAbout(declared.name, { id: 'record', workspaceId: session.workspace.id, ...record })
  const held = shares.map(role => ({ kind: declared.name, recordId: resource.id!, role, groupId: null }))
  attachShares(session, declared.name, new Map([[resource.id!, held]]))
  return resource
}
