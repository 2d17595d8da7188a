// The one change that is ever made to an audit entry. Whatever is blanked leaves the index that found it, so no cursor is needed.
import type { AuditState } from '../shared/audit'
import { normalizeEmail } from '../shared/email'
import type { UserLabel } from '../shared/people'
import { findFirst } from './port'
import type { Index, Range, Reader, Stored, Writer } from './port'
import { auditLog, invitations, workspaces } from './tables'
import type { AuditRow } from './tables'

const BATCH_SIZE = 200
const NO_ADDRESS = ''
const ERASED = '(erased)'
const DEFAULT_WORKSPACE_NAME = /^\S+'s workspace$/
export const ERASED_WORKSPACE_NAME = 'An erased user\'s workspace'

type Mentions = Pick<AuditRow, 'invited_address' | 'namesake_user_id'>
type States = Pick<AuditRow, 'before_state' | 'after_state'>

function statesOf(row: States): AuditState[] {
  return [row.before_state, row.after_state].map(state => JSON.parse(state ?? '{}'))
}

/** Who stands in an entry besides its actor and its target. */
export async function findMentions(db: Reader, row: Omit<AuditRow, keyof Mentions>): Promise<Mentions> {
  const address = row.action.startsWith('invitation.') ? statesOf(row).find(state => state.email)?.email : null
  return { invited_address: address ? normalizeEmail(address) : NO_ADDRESS, namesake_user_id: await findNamesake(db, row) }
}

/** A user's first workspace is named after them. */
async function findNamesake(db: Reader, row: Omit<AuditRow, keyof Mentions>): Promise<string | null> {
  const stateNames = row.action.startsWith('workspace.') ? statesOf(row).map(state => state.name) : []
  const names = [row.workspace_name, ...stateNames].filter(name => name && DEFAULT_WORKSPACE_NAME.test(name))
  if (names.length === 0) return null
  if (row.action === 'workspace.created') return row.actor_user_id
  const creation = await findFirst(db, auditLog.index.by_workspace_action, row.workspace_id, 'workspace.created')
  return creation && names.includes(statesOf(creation)[1]!.name) ? creation.actor_user_id : null
}

/**
 * Blanks one batch of a user's names and addresses; their id stays. `emails` are addresses that are proven to be theirs.
 * Call it until it is done, after the erasure's own entries are written. Entries by the user also reveal earlier addresses.
 */
export async function eraseFromAudit(db: Writer, { userId, emails }: { userId: string, emails: string[] }): Promise<{ isDone: boolean }> {
  if (await indexOldEntries(db) > 0) return { isDone: false }

  const labelled = { equal: [userId], from: '' }
  const asActor = await db.list(auditLog.index.by_actor_label, labelled, BATCH_SIZE)
  const asTarget = await db.list(auditLog.index.by_target_label, labelled, BATCH_SIZE)
  const addresses = [
    ...emails,
    ...asActor.flatMap(row => [verifiedAddressIn(row.actor_label), row.action === 'invitation.accepted' ? row.invited_address : null]),
    ...asTarget.map(row => verifiedAddressIn(row.target_label)),
  ]
  // Before the entries that tell us of these addresses are blanked.
  for (const address of new Set(addresses)) {
    if (address && await eraseAddress(db, address) > 0) return { isDone: false }
  }

  for (const row of asActor) await db.patch(auditLog, row.id, { actor_label: null })
  for (const row of asTarget) {
    // Some issuers use the address as their id for a user.
    const states = row.action.startsWith('account.') ? replaceInStates(row, 'providerUserId', () => ERASED) : {}
    await db.patch(auditLog, row.id, { target_label: null, ...states })
  }
  const namesakeCount = await eraseWorkspaceNames(db, userId)
  return { isDone: Math.max(asActor.length, asTarget.length, namesakeCount) < BATCH_SIZE }
}

/** The first release left no way to find its entries by whom they mention. The first erasure adds one, to all of them. */
function indexOldEntries(db: Writer): Promise<number> {
  return patchBatch(db, auditLog.index.by_invited_address, { equal: [null] }, async row => ({
    ...await findMentions(db, row),
    actor_label: row.actor_user_id === null ? null : '{}',
    target_label: row.target_kind === 'user' ? '{}' : null,
  }))
}

function verifiedAddressIn(storedLabel: string | null): string | null {
  const { email, emailVerified }: Partial<UserLabel> = JSON.parse(storedLabel ?? '{}')
  return emailVerified && email ? email : null
}

function eraseAddress(db: Writer, address: string): Promise<number> {
  return patchBatch(db, auditLog.index.by_invited_address, { equal: [normalizeEmail(address)] }, async (row) => {
    // The log is what finds the pending invitations to an address, in every workspace.
    if (await db.get(invitations, row.target_id)) await db.delete(invitations, row.target_id)
    return { ...replaceInStates(row, 'email', () => ERASED), invited_address: NO_ADDRESS }
  })
}

function eraseWorkspaceNames(db: Writer, userId: string): Promise<number> {
  const blank = (name: string): string => DEFAULT_WORKSPACE_NAME.test(name) ? ERASED_WORKSPACE_NAME : name
  return patchBatch(db, auditLog.index.by_namesake, { equal: [userId] }, async (row) => {
    // It may still have that name, even if they left it long ago.
    const workspace = row.action === 'workspace.created' ? await db.get(workspaces, row.target_id) : null
    if (workspace && workspace.name === statesOf(row)[1]!.name) await db.patch(workspaces, workspace.id, { name: ERASED_WORKSPACE_NAME })
    return {
      ...row.action.startsWith('workspace.') ? replaceInStates(row, 'name', blank) : {},
      workspace_name: row.workspace_name && blank(row.workspace_name),
      namesake_user_id: null,
    }
  })
}

function replaceInStates(row: States, field: string, replace: (value: string) => string): States {
  function replaceIn(stored: string | null): string | null {
    const state: AuditState = JSON.parse(stored ?? '{}')
    const value = state[field]
    return value ? JSON.stringify({ ...state, [field]: replace(value) }) : stored
  }
  return { before_state: replaceIn(row.before_state), after_state: replaceIn(row.after_state) }
}

type ChangesOf = (row: Stored<AuditRow>) => Partial<AuditRow> | Promise<Partial<AuditRow>>

async function patchBatch(db: Writer, index: Index<AuditRow>, range: Range, changesOf: ChangesOf): Promise<number> {
  const rows = await db.list(index, range, BATCH_SIZE)
  for (const row of rows) await db.patch(auditLog, row.id, await changesOf(row))
  return rows.length
}
