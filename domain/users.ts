import { isSameEmail } from '../shared/email'
import { err, suspendedError } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import type { Actor, UserLabel, UserStatus } from '../shared/people'
import type { Reader, Stored } from './port'
import { accounts, users } from './tables'
import type { UserRow } from './tables'

export const MAX_ACCOUNTS_PER_USER = 20

export async function requireUser(db: Reader, userId: string): Promise<Stored<UserRow>> {
  const user = await db.get(users, userId)
  if (!user) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchUser'))
  return user
}

/** For whatever is done to a user. An erased one must not get a grant, an identity or a second erasure. */
export async function requireUnerasedUser(db: Reader, userId: string): Promise<Stored<UserRow>> {
  const user = await requireUser(db, userId)
  if (user.erased_at !== null) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchUser'))
  return user
}

export function statusOf(user: UserRow): UserStatus {
  if (user.suspended_at !== null) return 'suspended'
  return user.deactivated_at === null ? 'active' : 'deactivated'
}

/** The recheck at the start of a write: the actor may have been suspended since their session was resolved. */
export async function requireActiveUser(db: Reader, actor: Actor): Promise<Stored<UserRow>> {
  const user = await requireUser(db, actor.userId)
  if (user.suspended_at !== null) throw suspendedError()
  if (user.deactivated_at !== null) throw err('ERR_UNAUTHENTICATED', inEnglish('error.deactivated'))
  return user
}

/** The first of `rows` whose user can sign in. */
export async function findActive<Row extends { user_id: string }>(db: Reader, rows: Row[]): Promise<Row | undefined> {
  for (const row of rows) {
    if (statusOf(await requireUser(db, row.user_id)) === 'active') return row
  }
  return undefined
}

export async function labelOf(db: Reader, user: Stored<UserRow>): Promise<UserLabel> {
  const own = user.email === null ? [] : await db.list(accounts.index.by_user, { equal: [user.id] }, MAX_ACCOUNTS_PER_USER)
  const emailVerified = own.some(account => account.email_verified_at !== null && isSameEmail(account.email, user.email))
  return { userId: user.id, email: user.email, emailVerified, displayName: user.display_name }
}

export async function findLabel(db: Reader, userId: string | null): Promise<UserLabel | null> {
  const user = userId === null ? null : await db.get(users, userId)
  return user && labelOf(db, user)
}
