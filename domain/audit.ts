import type { AdminActor } from '../shared/administration'
import type { AppAuditEvent, AuditEntry, AuditState } from '../shared/audit'
import { err, notAMemberError } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import type { UserLabel } from '../shared/people'
import type { InWorkspace } from '../shared/team'
import { findMentions } from './audit-erasure'
import { findMemberLabel } from './departures'
import { requireMembership } from './membership'
import type { Writer } from './port'
import { apiKeys, auditLog, workspaces } from './tables'
import { findLabel } from './users'

export type AuditActor = AdminActor | 'provider'

interface Change {
  action: AuditEntry['action']
  target: [kind: string, id: string]
  workspaceId?: string
  before?: AuditState
  after?: AuditState
}

/** The log is kept for good, so nobody may choose how large an entry is. */
const MAX_VALUE_LENGTH = 1000
const MAX_DETAILS_LENGTH = 2000
/** No built-in action starts so. */
const APP_ACTION = /^app\.[a-z][a-z0-9_.-]{0,59}$/
const TARGET_KIND = /^[a-z][\w-]{0,39}$/i
const TARGET_ID = /^[^\p{Cc}\p{Cs}]{1,128}$/u

/** Takes the transaction of the change itself, so that neither exists without the other. */
export async function recordAudit(db: Writer, actor: AuditActor, change: Change): Promise<void> {
  const [kind, id] = change.target
  await insertEntry(db, actor, change, kind === 'user' ? await findLabel(db, id) : null)
}

/** Records an app's own event, by a member of the workspace. In an app's mutation, it commits or fails with the rest. */
export async function recordAuditEvent(db: Writer, input: InWorkspace & AppAuditEvent): Promise<null> {
  const { actor: { userId, keyId }, workspaceId, action, target, details } = input
  await requireMembership(db, { userId }, workspaceId)
  const key = keyId === undefined ? undefined : await db.get(apiKeys, keyId)
  if (key === null) throw err('ERR_UNAUTHENTICATED', inEnglish('error.keyRevoked'))
  if (key && (key.user_id !== userId || key.workspace_id !== workspaceId)) throw notAMemberError()
  checkAppEvent(input)

  const { kind, id } = target ?? { kind: 'workspace', id: workspaceId }
  // The id may come from a request, and must not reveal a stranger's name or address.
  const targetUser = kind === 'user' ? await findMemberLabel(db, workspaceId, id) : null
  await insertEntry(db, { userId, keyId }, { action, target: [kind, id], workspaceId, after: details }, targetUser)
  return null
}

function checkAppEvent({ action, target, details = {} }: AppAuditEvent): void {
  const matches = (pattern: RegExp, text: unknown): boolean => typeof text === 'string' && pattern.test(text)
  if (!matches(APP_ACTION, action)) {
    throw err('ERR_INVALID_INPUT', 'An app\'s action is "app." and up to 60 small letters, digits, dots, _ or -, such as app.invoice.sent.')
  }
  if (target && !(matches(TARGET_KIND, target.kind) && matches(TARGET_ID, target.id))) {
    throw err('ERR_INVALID_INPUT', 'An event\'s target has a kind, which is one word of up to 40 characters, and an id of 1 to 128.')
  }
  const isRecord = typeof details === 'object' && details !== null && !Array.isArray(details)
  const fits = (value: unknown): boolean => value === null || (typeof value === 'string' && value.length <= MAX_VALUE_LENGTH)
  // Convex refuses some other names in an answer, so one of them would make the log unreadable.
  if (!isRecord || !Object.entries(details).every(([name, value]) => matches(TARGET_KIND, name) && fits(value))) {
    const message = `Each detail of an event is named by one word, and is null or a text of up to ${MAX_VALUE_LENGTH} characters.`
    throw err('ERR_INVALID_INPUT', message)
  }
  if (JSON.stringify(details).length > MAX_DETAILS_LENGTH) {
    throw err('ERR_INVALID_INPUT', `An event's details can have at most ${MAX_DETAILS_LENGTH} characters, as JSON.`)
  }
}

async function insertEntry(db: Writer, actor: AuditActor, change: Change, targetUser: UserLabel | null): Promise<void> {
  const { action, target, workspaceId, before, after } = change
  const person = actor !== 'provider' && 'userId' in actor ? actor : undefined
  const workspace = workspaceId === undefined ? null : await db.get(workspaces, workspaceId)
  const row = {
    version: 2,
    workspace_id: workspaceId ?? null,
    workspace_name: workspace?.name ?? null,
    actor_kind: actor === 'provider' ? actor : person ? 'user' as const : 'operator' as const,
    actor_user_id: person?.userId ?? null,
    actor_key_id: person?.keyId ?? null,
    actor_label: toStoredLabel(await findLabel(db, person?.userId ?? null)),
    action,
    target_kind: target[0],
    target_id: target[1],
    target_label: toStoredLabel(targetUser),
    before_state: toStoredState(before),
    after_state: toStoredState(after),
    created_at: db.nowMs,
  }
  await db.insert(auditLog, { ...row, ...await findMentions(db, row) })
}

function toStoredLabel(label: UserLabel | null): string | null {
  return label && JSON.stringify({ email: label.email, emailVerified: label.emailVerified, displayName: label.displayName })
}

function toStoredState(state: AuditState | undefined): string | null {
  return state ? JSON.stringify(state, (_name, value: unknown) => typeof value === 'string' ? shorten(value) : value) : null
}

function shorten(text: string): string {
  if (text.length <= MAX_VALUE_LENGTH) return text
  // Half of a surrogate pair is not text.
  return `${text.slice(0, MAX_VALUE_LENGTH - 1).replace(/\p{Cs}$/u, '')}…`
}
