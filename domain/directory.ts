import type { UserDetails, UserSummary, WorkspaceOverview } from '../shared/administration'
import { spellingsOf } from '../shared/email'
import type { Page, PageRequest } from '../shared/page'
import type { AccountKey } from '../shared/people'
import { findAccount, listAccounts } from './accounts'
import { listGranted } from './grants'
import { listMemberships, summarize } from './membership'
import { findActiveOwner } from './ownership'
import { readPage, toIsoTime } from './paging'
import { creationOrder } from './port'
import type { Reader, Stored } from './port'
import { findUserRowsByEmail, listSearchTerms, rangeOfPrefix, toPrefix } from './search-terms'
import { searchTerms, users, workspaces } from './tables'
import type { UserRow } from './tables'
import { labelOf, requireUser, statusOf } from './users'

export async function summarizeUser(db: Reader, user: Stored<UserRow>): Promise<UserSummary> {
  return {
    ...await labelOf(db, user),
    status: statusOf(user),
    capabilities: await listGranted(db, user.id),
    accounts: (await listAccounts(db, user.id)).map(account => ({
      provider: account.provider,
      providerUserId: account.provider_user_id,
      email: account.email,
      emailVerified: account.email_verified_at !== null,
      isActive: account.deactivated_at === null,
    })),
    createdAt: toIsoTime(user.created_at),
  }
}

export async function listUsers(db: Reader, { search = '', ...page }: { search?: string } & PageRequest): Promise<Page<UserSummary>> {
  const prefix = toPrefix(search)
  if (!prefix) {
    const newestFirst = { order: 'desc' } as const
    return readPage(db, creationOrder(users), newestFirst, page, user => user.erased_at === null ? summarizeUser(db, user) : null)
  }

  const byId = await db.get(users, search.trim())
  if (byId?.erased_at === null) return { items: [await summarizeUser(db, byId)], cursor: null }
  // The first release indexed only the spelling that it was given.
  const byAddress = spellingsOf(search).length > 1 ? await findUsersByEmail(db, search) : []
  if (byAddress.length > 0) return { items: byAddress, cursor: null }
  return readPage(db, searchTerms.index.by_term, rangeOfPrefix(prefix), page, async ({ term, user_id: userId }) => {
    const user = await requireUser(db, userId)
    // A user may match by several terms, on several pages. Only one of them lists the user.
    const [listedUnder] = (await listSearchTerms(db, userId)).map(own => own.term).filter(own => own.startsWith(prefix)).sort()
    return term === listedUnder ? summarizeUser(db, user) : null
  })
}

export async function getUser(db: Reader, userId: string): Promise<UserDetails | null> {
  const user = await db.get(users, userId)
  if (user?.erased_at !== null) return null
  return { ...await summarizeUser(db, user), workspaces: (await listMemberships(db, user.id)).map(summarize) }
}

export async function findUserByAccount(db: Reader, key: AccountKey): Promise<UserSummary | null> {
  const account = await findAccount(db, key)
  return account && summarizeUser(db, await requireUser(db, account.user_id))
}

export async function findUsersByEmail(db: Reader, email: string): Promise<UserSummary[]> {
  return Promise.all((await findUserRowsByEmail(db, email)).map(user => summarizeUser(db, user)))
}

export function listWorkspaces(db: Reader, page: PageRequest): Promise<Page<WorkspaceOverview>> {
  return readPage(db, workspaces.index.by_deletion, { equal: [null], order: 'desc' }, page, async workspace => ({
    id: workspace.id,
    name: workspace.name,
    owner: await labelOf(db, await requireUser(db, workspace.owner_user_id)),
    hasActiveOwner: await findActiveOwner(db, workspace.id) !== undefined,
    createdAt: toIsoTime(workspace.created_at),
  }))
}
