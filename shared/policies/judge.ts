// How one policy answers one question.
import { AnyRecord } from '../access/any-record'
import type { Condition } from '../access/conditions'
import type { AccessDecision, Remedy, Resource } from '../access/decision'
import { matchesCondition } from '../access/matches'
import { AskedResource } from '../access/records'
import type { RequestScope, WorkspacePolicies } from '../access/request-scope'
import { isCapability } from '../access/roles'
import type { Permission } from '../access/roles'
import { inEnglish } from '../messages/english'
import type { Policy } from './define'

export interface DeployedPolicy {
  readonly policy: Policy
  /** Set if the deployment applies it to every workspace, with these entries. */
  readonly enforcedWith?: readonly string[]
}

const UNCHECKED = inEnglish('policy.unchecked')

/** Whether a denial says only that a policy could not be asked. */
export function wasUnchecked({ message }: AccessDecision): boolean {
  return message === UNCHECKED
}

/** Whether the policy is on, and has a say in this question. */
export function applies(
  { policy, enforcedWith }: DeployedPolicy,
  { permission, resource }: AccessDecision,
  scope: RequestScope,
): boolean {
  if (!isAbout(policy, resource) || !covers(policy, permission)) return false
  return (enforcedWith ?? chosenEntries(policy, scope.workspacePolicies)) !== undefined
}

function isAbout({ kind }: Policy, resource: Resource | undefined): boolean {
  return kind === undefined || kind === resource?.kind
}

export function covers({ permissions }: Policy, permission: Permission): boolean {
  if (typeof permissions === 'function') return permissions(permission) !== false
  return permissions?.includes(permission) ?? true
}

export function chosenEntries({ id, optional }: Policy, chosen: WorkspacePolicies | undefined): readonly string[] | undefined {
  return optional && chosen && Object.hasOwn(chosen, id) ? chosen[id] : undefined
}

/** The deployment's setting and the workspace's are asked in turn, so a workspace can only add to it. */
export function judge({ policy, enforcedWith }: DeployedPolicy, decision: AccessDecision, scope: RequestScope): AccessDecision {
  if (!isAbout(policy, decision.resource)) return decision
  // A workspace has no say in power over the deployment.
  const isWorkspacesChoice = policy.optional !== undefined && !isCapability(decision.permission)
  const chosen = isWorkspacesChoice ? chosenEntries(policy, scope.workspacePolicies) : undefined
  const isChoiceUnknown = isWorkspacesChoice && !scope.workspacePolicies
  const isOff = !enforcedWith && !chosen && !isChoiceUnknown
  if (isOff || !covers(policy, decision.permission)) return decision

  const deny = (message?: string, options?: { remedy?: Remedy }): AccessDecision => refuse(decision, message, options?.remedy)
  if (isChoiceUnknown) return deny(UNCHECKED)
  if (policy.load && !scope.facts?.has(policy.id)) return deny(UNCHECKED)

  const { session, request } = scope.context
  const { permission, resource } = decision
  const facts = scope.facts?.get(policy.id)
  if (policy.where && enforcedWith) {
    const where = policy.where({ session, request, permission, entries: enforcedWith, facts })
    if (!meets(resource, where)) return deny(policy.message)
  }
  if (policy.where && chosen) {
    const where = policy.where({ session, request, permission, entries: chosen, facts })
    if (!meets(resource, where)) return deny(policy.message)
  }
  for (const entries of [enforcedWith, chosen]) {
    if (!entries) continue
    const answer = policy.check({ session, request, permission, resource, entries, facts, allow: () => decision, deny })
    if (answer === decision) continue
    if (answer?.allowed === true) throw new TypeError('It returned an allowance of its own. Return allow().')
    return answer
  }
  return decision
}

function refuse({ permission, userId, workspaceId, role, resource }: AccessDecision, message?: string, remedy?: Remedy): AccessDecision {
  return { allowed: false, permission, userId, workspaceId, role, resource, message, remedy }
}

function meets(resource: Resource | undefined, where: boolean | Condition): boolean {
  if (typeof where === 'boolean') return where
  const row = AskedResource.rowOf(resource)
  // An unhandled rejection would end the process. A promise is no condition, so it is refused below.
  if (where instanceof Promise) where.catch(() => {})
  return row ? matchesCondition(where, row) : AnyRecord.require(resource, where)
}
