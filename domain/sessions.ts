// The refreshes and sign-outs of sessions that live in a sealed cookie.
import type { RenewalClaim, RenewalKey } from '../shared/coordination'
import { findFirst } from './port'
import type { Reader, Stored, Writer } from './port'
import { renewals, signOuts } from './tables'
import type { RenewalRow } from './tables'

export async function isSignedOut(db: Reader, sessionId: string | undefined): Promise<boolean> {
  return sessionId !== undefined && await findFirst(db, signOuts.index.by_session, sessionId) !== null
}

export async function recordSignOut(
  db: Writer,
  { sessionId, endsAtMs }: { sessionId: string, endsAtMs: number },
): Promise<{ sealedSession: string | null }> {
  if (!await isSignedOut(db, sessionId)) await db.insert(signOuts, { session_id: sessionId, expires_at: endsAtMs })
  // The newest may be still under way, or a refusal.
  const newest = await db.list(renewals.index.by_session, { equal: [sessionId], order: 'desc' }, 2)
  return { sealedSession: newest.find(renewal => renewal.sealed_session !== null)?.sealed_session ?? null }
}

export async function claimRenewal(
  db: Writer,
  { holder, leaseMs, ...key }: RenewalKey & { holder: string, leaseMs: number },
): Promise<RenewalClaim> {
  if (await isSignedOut(db, key.sessionId)) return { status: 'ended' }
  const renewal = await findRenewal(db, key)
  if (renewal && renewal.expires_at > db.nowMs) {
    if (renewal.sealed_session !== null) return { status: 'renewed', sealedSession: renewal.sealed_session }
    if (renewal.holder === null) return { status: 'ended' }
    if (renewal.holder !== holder) return { status: 'busy' }
  }
  await saveRenewal(db, key, renewal, { holder, sealed_session: null, expires_at: db.nowMs + leaseMs })
  return { status: 'claimed' }
}

export async function releaseRenewal(db: Writer, { holder, ...key }: RenewalKey & { holder: string }): Promise<null> {
  const renewal = await findRenewal(db, key)
  if (renewal?.holder === holder) await db.delete(renewals, renewal.id)
  return null
}

/** It asks for no claim: a holder whose lease has lapsed may still have the only token that works. */
export async function finishRenewal(
  db: Writer,
  { sealedSession, keptMs, ...key }: RenewalKey & { sealedSession: string | null, keptMs: number },
): Promise<{ isSignedOut: boolean }> {
  if (await isSignedOut(db, key.sessionId)) return { isSignedOut: true }
  const renewal = await findRenewal(db, key)
  const hasSession = renewal !== null && renewal.sealed_session !== null && renewal.expires_at > db.nowMs
  if (!hasSession) await saveRenewal(db, key, renewal, { holder: null, sealed_session: sealedSession, expires_at: db.nowMs + keptMs })
  return { isSignedOut: false }
}

function findRenewal(db: Reader, { sessionId, generation }: RenewalKey): Promise<Stored<RenewalRow> | null> {
  return findFirst(db, renewals.index.by_session, sessionId, generation)
}

async function saveRenewal(
  db: Writer,
  { sessionId, generation }: RenewalKey,
  existing: Stored<RenewalRow> | null,
  state: Omit<RenewalRow, 'session_id' | 'generation'>,
): Promise<void> {
  if (existing) await db.patch(renewals, existing.id, state)
  else await db.insert(renewals, { session_id: sessionId, generation, ...state })
}
