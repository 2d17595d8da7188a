import type { AuditEntry, AuditState } from '../../shared/audit'
import { withoutDirectionControls } from '../../shared/direction'
import { fill } from '../../shared/messages/format'
import type { Wording } from '../../shared/messages/wording'
import { nameOf } from '../../shared/people'
import type { UserLabel } from '../../shared/people'

/** An entry that kept no name shows the id, and says that the name beside it is a later one. */
function describeUser(user: UserLabel, t: Wording, hasLaterNames = false): string {
  const id = nameOf({ userId: user.userId, displayName: null, email: null }, t)
  const name = nameOf(user, t)
  return hasLaterNames && name !== id ? t('entry.laterName', { id, name }) : name
}

export function describeWorkspace({ workspaceName: name, hasLaterNames }: AuditEntry, t: Wording): string {
  if (name === null) return t('entry.deletedWorkspace')
  return withoutDirectionControls(hasLaterNames ? t('entry.laterWorkspace', { name }) : name)
}

export function describeActor({ actor, hasLaterNames }: AuditEntry, t: Wording): string {
  if (!actor.user) return t(actor.kind === 'provider' ? 'entry.provider' : 'entry.operator')
  const name = describeUser(actor.user, t, hasLaterNames)
  return actor.keyId ? t('entry.byKey', { name }) : name
}

/** Completes a sentence that starts with the actor. */
export function describeChange(entry: AuditEntry, t: Wording): string {
  return withoutDirectionControls(wordChange(entry, t))
}

function wordChange(entry: AuditEntry, t: Wording): string {
  const { action, target, before, after, hasLaterNames } = entry
  const user = target.user ? describeUser(target.user, t, hasLaterNames) : t('entry.unknownUser')
  const state = { ...before, ...after }
  const roleOf = (side: AuditState | null): string => side?.roleName ?? t.role(side?.role)
  const role = roleOf(after) || roleOf(before)
  if (action === 'policy.changed') return describePolicyChange(before, after, t)
  if (action === 'user.erased' && role) return t('entry.erasedMember', { role })

  const sentence = t.find(`change.${action}`)
  if (sentence === undefined) return describeAppEvent(entry, target.user ? user : `${target.kind} ${target.id}`, t)
  const invitation = state.email ? t('entry.invitation', { email: state.email, role }) : t('entry.link', { role })
  const grantee = target.kind === 'group' ? t('entry.group', { group: state.group }) : user
  const old = { oldName: before?.name, oldGroup: before?.group, oldRole: roleOf(before) }
  return fill(sentence, { kind: target.kind, recordId: target.id, ...state, ...old, user, role, invitation, grantee })
}

function describePolicyChange(before: AuditState | null, after: AuditState | null, t: Wording): string {
  let change = t(after?.entries === null ? 'entry.policyOff' : 'entry.policyOn', { policy: after?.policy })
  if (after?.entries) change = t('entry.policyEntries', { change, entries: after.entries })
  if (after?.added) change = t('entry.policyAdded', { change, entries: after.added })
  if (after?.entries && before?.removed) change = t('entry.policyRemoved', { change, entries: before.removed })
  return change
}

function describeAppEvent(entry: AuditEntry, target: string, t: Wording): string {
  const action = entry.action.replace(/^app\./, '')
  const change = entry.target.kind === 'workspace' ? t('entry.appEvent', { action }) : t('entry.appEventOn', { action, target })
  const pairs = Object.entries(entry.after ?? {}).map(([name, value]) => `${name}: ${value ?? t('entry.noValue')}`)
  return pairs.length > 0 ? `${change} (${pairs.join(', ')})` : change
}
