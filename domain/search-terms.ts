import { isSameEmail, spellingsOf } from '../shared/email'
import type { Range, Reader, Stored, Writer } from './port'
import { searchTerms } from './tables'
import type { UserRow } from './tables'
import { requireUser } from './users'

const LAST_CHARACTER = '\u{10FFFF}'
const MAX_TERMS = 10
const MAX_USERS_WITH_ONE_EMAIL = 100

/** Without case or accents, so that "eloi" finds "Éloïse". */
export function toSearchTerm(text: string): string {
  return text.normalize('NFKD').replace(/[\u0300-\u036F\p{Cc}\p{Cs}]/gu, '').toLowerCase().trim()
}

export const toPrefix = (search: string): string => toSearchTerm(search).replace(/^@/, '')

export const rangeOfPrefix = (prefix: string): Range => ({ from: prefix, below: prefix + LAST_CHARACTER })

export function termsOf({ email, display_name: name }: Pick<UserRow, 'email' | 'display_name'>): string[] {
  const addresses = email === null ? [] : spellingsOf(email)
  const texts = [...addresses, ...addresses.map(address => address.split('@').at(-1)), name, ...name?.split(/\s+/) ?? []]
  return [...new Set(texts.map(text => toSearchTerm(text ?? '')).filter(Boolean))].slice(0, MAX_TERMS)
}

export function listSearchTerms(db: Reader, userId: string): Promise<Stored<{ term: string }>[]> {
  return db.list(searchTerms.index.by_user, { equal: [userId] }, MAX_TERMS)
}

export async function replaceSearchTerms(db: Writer, userId: string, profile: Pick<UserRow, 'email' | 'display_name'>): Promise<void> {
  for (const { id } of await listSearchTerms(db, userId)) await db.delete(searchTerms, id)
  for (const term of termsOf(profile)) await db.insert(searchTerms, { term, user_id: userId })
}

export async function findUserRowsByEmail(db: Reader, email: string): Promise<Stored<UserRow>[]> {
  const userIds = new Set<string>()
  for (const spelling of spellingsOf(email)) {
    const rows = await db.list(searchTerms.index.by_term, { equal: [toSearchTerm(spelling)] }, MAX_USERS_WITH_ONE_EMAIL)
    for (const row of rows) userIds.add(row.user_id)
  }
  const found = await Promise.all([...userIds].map(userId => requireUser(db, userId)))
  return found.filter(user => isSameEmail(user.email, email))
}
