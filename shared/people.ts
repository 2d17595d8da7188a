// Who someone is: to the store, as the maker of a write, and to other people.
import { withoutDirectionControls } from './direction'
import { inEnglish } from './messages/english'

/** A person is this pair. Accounts are never joined by email. */
export interface AccountKey {
  provider: string
  providerUserId: string
}

/** A missing field is unknown and keeps its stored value; null is known to be empty. */
export interface Profile {
  email?: string | null
  emailVerified?: boolean
  displayName?: string | null
  /** When the provider vouched for it. Default: now. */
  updatedAtMs?: number
}

/** Who makes a write. It comes from the credential, and the store rechecks it inside the transaction. */
export interface Actor {
  userId: string
  /** The API key that they act through. */
  keyId?: string
}

/** How a user is shown to others. */
export interface UserLabel {
  userId: string
  email: string | null
  /** Unknown to a store that was written before this field. */
  emailVerified?: boolean
  displayName: string | null
}

/** `deactivated`: the provider has deleted every account of the user, or blocks one. */
export type UserStatus = 'active' | 'suspended' | 'deactivated'

interface SayPerson {
  (key: 'person.unverified', values: { email: string }): string
  (key: 'person.unnamed', values: { id: string }): string
}

/** Anyone can sign up with another's address, so one that is not verified is never shown bare. */
export function addressOf({ email, emailVerified }: Pick<UserLabel, 'email' | 'emailVerified'>, t: SayPerson = inEnglish): string | null {
  return email && withoutDirectionControls(emailVerified === false ? t('person.unverified', { email }) : email)
}

/** Some issuers give the address as the name, which must not get it past its mark. */
function chosenNameOf({ displayName, email }: Pick<UserLabel, 'displayName' | 'email'>): string | null {
  const name = withoutDirectionControls(displayName ?? '').trim()
  return name && name.toLowerCase() !== email?.toLowerCase() ? name : null
}

export function nameOf(user: UserLabel, t: SayPerson = inEnglish): string {
  return chosenNameOf(user) ?? addressOf(user, t) ?? t('person.unnamed', { id: user.userId.slice(0, 8) })
}

/** For an invitation, whose reader knows nothing else of the sender. An unverified address is none, even as a name. */
export function senderNameOf(user: Omit<UserLabel, 'userId'>): string | null {
  const name = chosenNameOf(user)
  const folded = name?.normalize('NFKC').toLowerCase() ?? ''
  const posesAsAddress = /^\S+@\S+$/.test(folded) || (user.email && !user.emailVerified && folded.includes(user.email.toLowerCase()))
  if (name && !posesAsAddress) return name
  return user.emailVerified ? addressOf(user) : null
}
