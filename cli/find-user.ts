import { findProviderCheck } from '../modules/gatehouse/provider-checks'
import type { AdministrationStore, OwnerlessWorkspace, UserSummary } from '../shared/administration'
import { isSameEmail } from '../shared/email'
import { err } from '../shared/errors'
import { addressOf } from '../shared/people'
import type { AccountKey, UserLabel } from '../shared/people'

/** The store gives no more users for one address, so a full answer may hide a second verified one. */
const MAX_CANDIDATES = 100

export const USER_ARGUMENT = {
  type: 'positional',
  required: true,
  description: 'An internal id, provider:id, or a verified email',
} as const

/** A built-in provider's name may be typed in any case. Everything else is exact. */
export function toAccountKey(provider: string, providerUserId: string): AccountKey {
  return { provider: findProviderCheck(provider.trim())?.id ?? provider.trim(), providerUserId: providerUserId.trim() }
}

/** The identity that a `provider:id` stands for. */
export function readIdentity(reference: string): AccountKey | undefined {
  const colon = reference.indexOf(':')
  return colon < 0 ? undefined : toAccountKey(reference.slice(0, colon), reference.slice(colon + 1))
}

export async function findUser(store: AdministrationStore, typed: string): Promise<UserSummary> {
  const reference = typed.trim()
  const identity = readIdentity(reference)
  if (!identity && reference.includes('@')) return findUserByVerifiedEmail(store, reference)

  const user = await (identity ? store.findUserByAccount(identity) : store.getUser(reference))
  if (!user) throw err('ERR_NOT_FOUND', `No user has the ${identity ? 'identity' : 'id'} "${reference}". \`gatehouse users\` lists them.`)
  return user
}

export function hasVerified({ accounts }: UserSummary, email: string | null): boolean {
  return accounts.some(account => account.isActive && account.emailVerified && isSameEmail(account.email, email))
}

/** Anyone can sign up with another's address, so only a verified one names a person. */
async function findUserByVerifiedEmail(store: AdministrationStore, email: string): Promise<UserSummary> {
  const candidates = await store.findUsersByEmail(email)
  if (candidates.length === 0) throw err('ERR_NOT_FOUND', `No user has the address ${email}. They must sign in once first.`)

  const verified = candidates.filter(user => hasVerified(user, email))
  const [only] = verified
  if (only && verified.length === 1 && candidates.length < MAX_CANDIDATES) return only

  const ids = candidates.map(user => `${user.userId} (${verified.includes(user) ? 'verified' : 'unverified'})`).join(', ')
  const fault = only
    ? `Several users have the address ${email}`
    : `Nobody has verified ${email}, and anyone can sign up with another's address`
  throw err('ERR_CONFLICT', `${fault}. Find out who is who, then name the user by id: ${ids}.`)
}

/** The id comes first, as the one part that the user did not choose. */
export function describeUser(user: UserLabel): string {
  const label = addressOf(user) ?? user.displayName
  return label ? `${user.userId} (${label})` : user.userId
}

export function warnOfOwnerless(workspaces: OwnerlessWorkspace[]): string[] {
  if (workspaces.length === 0) return []
  return [
    'Warning: these workspaces now have no owner who can sign in. Run `gatehouse appoint-owner WORKSPACE USER` for each.',
    ...workspaces.map(({ id, name }) => `  ${id}  ${name}`),
  ]
}
