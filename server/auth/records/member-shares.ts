// Brings a member's shares to their session, so that `can()` can stay synchronous. They are cached as the membership is.
import type { Kind } from '../../../shared/access/kinds'
import { isRestrictedRow, listSources, toRecordId } from '../../../shared/access/records'
import type { HeldShare, HeldShares } from '../../../shared/access/records'
import { attachShares, scopeOf } from '../../../shared/access/request-scope'
import { isRecordId } from '../../../shared/fields'
import type { AuthenticatedSession } from '../../../shared/session'
import type { MemberShares, RecordOutline } from '../../../shared/sharing'
import { createMembershipCache } from '../cache/membership-cache'
import { storeFeed } from '../cache/store-feed'
import { rethrowAsOutage } from '../stores/backend'
import { useStoreMethod, useWorkspaceStore } from '../stores/selected'

interface Loaded {
  subjects: string[]
  /** Null if there are too many to hold. */
  shares: HeldShares | null
}

/** About 100 MB if every one is in use. */
const MAX_CACHED_SHARES = 500_000

const cachedShares = createMembershipCache<Loaded>('shares', storeFeed, ({ subjects }) => subjects, {
  max: MAX_CACHED_SHARES,
  of: ({ shares }) => 1 + (shares?.size ?? 0),
})

/** Loads all of the member's shares that reach `kind`. False if they are too many. */
export async function loadAllShares(session: AuthenticatedSession, kind: Kind): Promise<boolean> {
  return (await loadWholeKinds(session, kind)).length === 0
}

/** Gives the kinds that it left out, since the member has too many shares on them. */
async function loadWholeKinds(session: AuthenticatedSession, { sources }: Kind): Promise<string[]> {
  const { user: { id: userId }, workspace: { id: workspaceId } } = session
  // Side by side, so that the store's feed is asked once.
  const loaded = await Promise.all(sources.map(({ kind }) => {
    return cachedShares(`${userId} ${workspaceId} ${kind}`, () => readAll(userId, workspaceId, kind))
  }))
  const leftOut: string[] = []
  for (const [at, { kind }] of sources.entries()) {
    const { shares } = loaded[at]!
    if (shares) attachShares(session, kind, shares)
    else leftOut.push(kind)
  }
  return leftOut
}

/** Loads what is needed to judge `rows`, however many shares the member has. */
export async function loadSharesOn(session: AuthenticatedSession, kind: Kind, rows: readonly object[]): Promise<void> {
  const leftOut = rows.length === 0 ? [] : await loadWholeKinds(session, kind)
  if (leftOut.length === 0) return
  const read = await useStoreMethod('readMemberSharesOn')
  const member = { userId: session.user.id, workspaceId: session.workspace.id }
  const answers = await Promise.all(rows.map(row => read({ ...member, record: outlineOf(kind, row) }))).catch(rethrowAsOutage)
  const batches = answers.flatMap(answer => answer.batches)
  const asked = rows.flatMap(row => listSources(kind.name, row as Record<string, unknown>))

  for (const name of leftOut) {
    // What the request has loaded for other rows stays, since they may not have been judged yet.
    const kept = new Map(scopeOf(session).shares?.get(name))
    for (const source of asked) {
      if (source.kind === name) kept.delete(source.recordId)
    }
    attachShares(session, name, new Map([...kept, ...byRecord(batches.filter(batch => batch.kind === name))]))
  }
}

async function readAll(userId: string, workspaceId: string, kind: string): Promise<Loaded> {
  // A store that cannot keep shares has none.
  const answer = await (await useWorkspaceStore()).readMemberShares?.({ userId, workspaceId, kind }).catch(rethrowAsOutage)
  const { granteeIds = [], batches = [], isComplete = true } = answer ?? {}
  return { subjects: [userId, workspaceId, ...granteeIds], shares: isComplete ? byRecord(batches) : null }
}

function byRecord(batches: MemberShares['batches']): HeldShares {
  const shares = new Map<string, HeldShare[]>()
  for (const { kind, role, groupId, recordIds } of batches) {
    for (const recordId of recordIds.split('\n')) {
      const held = shares.get(recordId) ?? []
      if (!held.some(share => share.groupId === groupId)) shares.set(recordId, [...held, { kind, recordId, role, groupId }])
    }
  }
  return shares
}

/** No attribute goes to the store, which may be another company's. */
export function outlineOf(kind: Kind, given: object): RecordOutline {
  const row = given as Record<string, unknown>
  const ids = kind.sources.map(({ field }) => [field, toRecordId(row[field])]).filter(([, id]) => isRecordId(id))
  return { kind: kind.name, row: { ...Object.fromEntries(ids), restricted: isRestrictedRow(row) } }
}
