import { can } from '../../../shared/access/can'
import { isWithinReach } from '../../../shared/access/decision'
import { explainDenial } from '../../../shared/access/explain-denial'
import { scopeOf } from '../../../shared/access/request-scope'
import { err } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import type { Wording } from '../../../shared/messages/wording'
import type { PolicyOption } from '../../../shared/policies/define'
import type { PolicyState } from '../../../shared/policies/entries'
import { listPolicies } from '../../../shared/policies/installed'
import { scopeToRequest } from '../../../shared/policies/scoped-session'
import type { AuthenticatedSession } from '../../../shared/session'

/** It never tells the deployment's own entries, such as its allowed networks. */
export function describePolicies(session: AuthenticatedSession, { translate }: Wording): PolicyState[] {
  const chosen = new Map(Object.entries(scopeOf(session).workspacePolicies ?? {}))
  return listPolicies().map(({ policy: { id, optional }, enforcedWith }) => ({
    id,
    title: optional ? translate(optional.title) : id,
    description: optional ? translate(optional.description) : null,
    isEnforced: enforcedWith !== undefined,
    isOptional: optional !== undefined,
    enabled: optional !== undefined && chosen.has(id),
    entries: chosen.get(id) ?? [],
    entriesField: optional?.entries ? { label: translate(optional.entries.label), example: optional.entries.example } : null,
  }))
}

export function requireOptionalPolicy(policyId: string): PolicyOption {
  const found = listPolicies().find(({ policy }) => policy.id === policyId)
  if (!found) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchPolicy'))
  if (!found.policy.optional) throw err('ERR_FORBIDDEN', inEnglish('error.fixedPolicy'))
  return found.policy.optional
}

/** Throws `ERR_LOCKOUT` if, with this setting, the caller could not come back and undo it. */
export async function refuseLockout(session: AuthenticatedSession, policyId: string, entries: string[]): Promise<void> {
  const { context, workspacePolicies } = scopeOf(session)
  const policies = { ...workspacePolicies, [policyId]: entries }
  const afterwards = await scopeToRequest({ session: context.session, policies }, context.request)
  const decision = can(afterwards, 'plugins.manage')
  // Signing in again is a way back only under a provider that says when someone has.
  if (session.authenticatedAt === undefined ? decision.allowed : isWithinReach(decision)) return
  const { remedy } = decision
  throw err('ERR_LOCKOUT', inEnglish('error.locksOut', { reason: explainDenial(decision) }), { tags: remedy && { remedy } })
}
