import type { Profile } from '../shared/people'
import type { Stored, Writer } from './port'
import { replaceSearchTerms } from './search-terms'
import { accounts, users } from './tables'
import type { AccountRow } from './tables'

const MAX_EMAIL_LENGTH = 320
const MAX_DISPLAY_NAME_LENGTH = 200

export interface KnownProfile {
  email: string | null
  emailVerified: boolean
  displayName: string | null
}

export function storedProfile(account: AccountRow): KnownProfile {
  return { email: account.email, emailVerified: account.email_verified_at !== null, displayName: account.display_name }
}

/** What would be stored of someone who has no account yet. */
export function toKnownProfile(incoming: Profile): KnownProfile {
  return merge({ email: null, emailVerified: false, displayName: null }, incoming)
}

function merge(stored: KnownProfile, incoming: Profile): KnownProfile {
  const email = incoming.email === undefined ? stored.email : cleanEmail(incoming.email)
  // Verification belongs to one address: it counts only when it comes with that address, and a new one starts without.
  // A "no" needs no address.
  const stated = incoming.email === undefined && incoming.emailVerified ? undefined : incoming.emailVerified
  const emailVerified = email !== null && (stated ?? (email === stored.email && stored.emailVerified))
  const displayName = incoming.displayName === undefined ? stored.displayName : cleanName(incoming.displayName)
  return { email, emailVerified, displayName }
}

/** An address that is too long is dropped, never cut: the stump would be someone else's. */
function cleanEmail(email: string | null): string | null {
  const trimmed = email?.trim()
  return trimmed && trimmed.length <= MAX_EMAIL_LENGTH && !/[\p{Cc}\p{Cs}]/u.test(trimmed) ? trimmed : null
}

function cleanName(name: string | null): string | null {
  const oneLine = (name ?? '').replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]+/gu, ' ').trim()
  return [...oneLine].slice(0, MAX_DISPLAY_NAME_LENGTH).join('') || null
}

/** Tokens, cached lookups and webhooks arrive in any order. */
function isOutdated(account: AccountRow, incoming: Profile): boolean {
  return incoming.updatedAtMs !== undefined && incoming.updatedAtMs < account.profile_updated_at
}

export function changesProfile(account: AccountRow, incoming: Profile): boolean {
  if (isOutdated(account, incoming)) return false
  const before = storedProfile(account)
  const after = merge(before, incoming)
  return after.email !== before.email || after.emailVerified !== before.emailVerified || after.displayName !== before.displayName
}

export async function applyProfile(db: Writer, account: Stored<AccountRow>, incoming: Profile): Promise<Stored<AccountRow>> {
  if (isOutdated(account, incoming)) return account
  const { email, emailVerified, displayName } = merge(storedProfile(account), incoming)
  const changes = {
    email,
    email_verified_at: emailVerified ? db.nowMs : null,
    display_name: displayName,
    // A time in the future would freeze the profile.
    profile_updated_at: Math.floor(Math.min(incoming.updatedAtMs ?? db.nowMs, db.nowMs)),
  }
  await db.patch(accounts, account.id, changes)
  if (changesProfile(account, incoming)) {
    await db.patch(users, account.user_id, { email, display_name: displayName })
    await replaceSearchTerms(db, account.user_id, changes)
  }
  return { ...account, ...changes }
}
