import { MAX_MATCHES } from '../shared/page'
import type { Matches } from '../shared/page'
import type { Member } from '../shared/team'
import { toMember } from './members'
import { findFirst } from './port'
import type { Reader } from './port'
import { rangeOfPrefix, termsOf, toPrefix } from './search-terms'
import { members, searchTerms, workspaces } from './tables'
import type { MemberRow } from './tables'
import { requireUser } from './users'

/** Of members, and again of the site's search terms. Each costs one more read, and a Convex transaction has 4,096. */
const MAX_SCANNED = 300

/**
 * A small workspace is read whole, however large the site is. A large one is found through the site's index,
 * which misses members only while hundreds of the site's names start that way.
 */
export async function searchMembers(
  db: Reader,
  { workspaceId, search }: { workspaceId: string, search: string },
): Promise<Matches<Member>> {
  const prefix = toPrefix(search)
  const earliest = await db.list(members.index.by_workspace, { equal: [workspaceId] }, MAX_SCANNED + 1)
  const indexed = prefix && earliest.length > MAX_SCANNED ? await findInIndex(db, workspaceId, prefix) : undefined
  const scanned = indexed?.isComplete ? [] : await keepMatching(db, earliest, prefix)
  const found = [...new Map([...indexed?.items ?? [], ...scanned].map(row => [row.user_id, row])).values()]

  const workspace = await db.get(workspaces, workspaceId)
  return {
    items: await Promise.all(found.slice(0, MAX_MATCHES).map(row => toMember(db, workspace, row))),
    isComplete: found.length <= MAX_MATCHES && indexed?.isComplete !== false,
  }
}

async function findInIndex(db: Reader, workspaceId: string, prefix: string): Promise<Matches<MemberRow>> {
  const terms = await db.list(searchTerms.index.by_term, rangeOfPrefix(prefix), MAX_SCANNED + 1)
  const userIds = [...new Set(terms.map(term => term.user_id))]
  const rows = await Promise.all(userIds.map(userId => findFirst(db, members.index.by_workspace_user, workspaceId, userId)))
  return { items: rows.filter(row => row !== null), isComplete: terms.length <= MAX_SCANNED }
}

async function keepMatching(db: Reader, rows: MemberRow[], prefix: string): Promise<MemberRow[]> {
  if (!prefix) return rows
  const users = await Promise.all(rows.map(row => requireUser(db, row.user_id)))
  return rows.filter((_row, at) => termsOf(users[at]!).some(term => term.startsWith(prefix)))
}
