import { MAX_ACCOUNTS_PER_USER } from '../../domain/users'
import type { AdministrationStore, UserSummary } from '../../shared/administration'
import { err, isGatehouseError } from '../../shared/errors'
import type { AccountKey } from '../../shared/people'
import { findUser, readIdentity, toAccountKey } from '../find-user'
import type { LineFault, LinkRow } from './read-csv'

export interface PlannedLink extends AccountKey {
  userId: string
  outcome: 'linked' | 'moved' | 'unchanged'
  fromUserId?: string
}

export interface PlannedLine extends PlannedLink {
  line: number
}

/** What linking `account`, which `holder` has now, to `user` would do. */
export function planLink({ userId }: UserSummary, account: AccountKey, holder: UserSummary | null, move: boolean): PlannedLink {
  if (!holder) return { userId, ...account, outcome: 'linked' }
  if (holder.userId === userId) return { userId, ...account, outcome: 'unchanged' }
  if (!move) throw err('ERR_CONFLICT', `${identityText(account)} belongs to the user ${holder.userId}. To take it from them, add --move.`)
  return { userId, ...account, outcome: 'moved', fromUserId: holder.userId }
}

/** Checks every row against the store and the other rows. It only reads. */
export async function planLinks(
  store: AdministrationStore,
  rows: LinkRow[],
  move: boolean,
): Promise<{ links: PlannedLine[], faults: LineFault[] }> {
  const firstRows = new Map(rows.toReversed().map(row => [identityText(toAccountKey(row.provider, row.providerUserId)), row]))
  const accountCounts = new Map<string, number>()

  async function planRow(row: LinkRow): Promise<PlannedLink> {
    const account = toAccountKey(row.provider, row.providerUserId)
    const first = firstRows.get(identityText(account))
    if (first !== row) throw err('ERR_CONFLICT', `${identityText(account)} is already on line ${first?.line}.`)

    // A second run would find another user under that name.
    const namedBy = readIdentity(row.user)
    const relinked = namedBy && firstRows.get(identityText(namedBy))
    if (move && relinked && relinked !== row) throw err('ERR_CONFLICT', `Line ${relinked.line} may move ${row.user}. Name this user by id.`)

    const [user, holder] = await Promise.all([findUser(store, row.user), store.findUserByAccount(account)])
    const link = planLink(user, account, holder, move)
    // The store may refuse this one to keep its last administrator, which would stop the file halfway.
    if (link.outcome === 'moved' && holder?.capabilities.includes('deployment.admin')) {
      throw err('ERR_CONFLICT', `${identityText(account)} belongs to the administrator ${holder.userId}. Move it without --csv.`)
    }

    const count = (accountCounts.get(user.userId) ?? user.accounts.length) + (link.outcome === 'unchanged' ? 0 : 1)
    if (count > MAX_ACCOUNTS_PER_USER) throw err('ERR_LIMIT', `A user can have at most ${MAX_ACCOUNTS_PER_USER} identities.`)
    accountCounts.set(user.userId, count)
    return link
  }

  const links: PlannedLine[] = []
  const faults: LineFault[] = []
  for (const row of rows) {
    try {
      links.push({ line: row.line, ...await planRow(row) })
    }
    catch (error) {
      // An outage is no fault of the line.
      if (!isGatehouseError(error) || error.code === 'ERR_AUTH') throw error
      faults.push({ line: row.line, message: error.message })
    }
  }
  return { links, faults }
}

function identityText({ provider, providerUserId }: AccountKey): string {
  return `${provider}:${providerUserId}`
}
