import type { Capability, Role } from './access/roles'
import type { AccountKey } from './people'

/** What was set up with an address before its holder had proved it. */
export interface EarlierAccount {
  displayName: string | null
  createdAt: string
  capabilities: Capability[]
  /** The oldest few. Each count stops at 100. */
  workspaces: { name: string, role: Role, roleName?: string, otherMembers: number, apiKeys: number, invitations: number }[]
  hasMoreWorkspaces: boolean
  /** The holder has said that it is not theirs. They can still change their mind. */
  isDeclined: boolean
}

export interface EarlierAccountStore {
  /** Stops the user of `account`, keeping their data, and gives `successor` a new user with the address. It may be repeated. */
  setAccountAside?: (input: { account: AccountKey, successor: AccountKey, email: string }) => Promise<null>
  findEarlierAccount?: (successor: AccountKey) => Promise<EarlierAccount | null>
  /** With `isMine`, the successor becomes the earlier user, and brings along what they have gained since. */
  answerEarlierAccount?: (input: { successor: AccountKey, isMine: boolean }) => Promise<null>
}
