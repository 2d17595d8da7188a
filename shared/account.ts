import type { AboutUser } from './administration'
import { err } from './errors'
import type { GatehouseError } from './errors'
import { inEnglish } from './messages/english'
import type { Page } from './page'
import type { AccountKey, Actor, Profile } from './people'
import type { InvitationPreview, WorkspaceSummary } from './team'

/** Someone whom the provider vouches for, and who has no user. Everywhere but at the door they count as signed out. */
export interface Newcomer {
  reason: 'not-invited' | 'erased'
  /** Whether they can make themselves a user, with no invitation. */
  canStartAgain: boolean
  email?: string
  emailVerified: boolean
  displayName?: string
}

export function notInvitedError(): GatehouseError {
  return err('ERR_NOT_INVITED', inEnglish('denial.notInvited'))
}

export interface PendingErasure {
  userId: string
  /** Empty once the store has forgotten them. */
  accounts: AccountKey[]
}

export const OWN_DATA_PARTS = ['apiKeys', 'invitationsSent', 'activity'] as const
/** Asked only of a store that has `listShares`. */
export const OWN_SHARING_PARTS = ['groups', 'shares'] as const
export type OwnDataPart = typeof OWN_DATA_PARTS[number] | typeof OWN_SHARING_PARTS[number]

export interface ErasureStore {
  /** Ends every credential, in one transaction, and leaves the rest pending. Anyone may erase themselves. */
  eraseUser?: (input: AboutUser) => Promise<{ userIds: string[] }>
  /** Up to 100, oldest first. */
  listPendingErasures?: () => Promise<string[]>
  findPendingErasure?: (userId: string) => Promise<PendingErasure | null>
  /** Removes one batch of what the store still has of an erased user. */
  purgeUser?: (userId: string) => Promise<{ isDone: boolean }>
  /** Takes a purged user off the pending list, and fires the event. */
  finishErasure?: (userId: string) => Promise<null>
  /** Lets an erased identity have a new user. */
  forgetErasedIdentity?: (account: AccountKey) => Promise<null>
  /** One page of one part of the actor's export. */
  listOwnData?: (input: { actor: Actor, part: OwnDataPart, cursor: string | null }) => Promise<Page<object>>
}

type AsNewcomer = { newcomer: AccountKey & Profile }

/** A store that has these also honours `ResolveRequest.isByInvitation`. A refusal leaves no user behind. */
export interface AdmissionStore {
  previewAsNewcomer?: (input: AsNewcomer & { tokenHash: string, nowMs: number }) => Promise<InvitationPreview>
  acceptAsNewcomer?: (input: AsNewcomer & { tokenHash: string }) => Promise<WorkspaceSummary>
  redeemAsNewcomer?: (input: AsNewcomer & { codeHash: string }) => Promise<null>
  /** Rejects unless the code is the setup link's, or that of an invitation which someone with this address could accept. */
  checkSignUpCode?: (input: { email: string, codeHash: string, nowMs: number }) => Promise<null>
}

export const ADMISSION_METHODS = ['previewAsNewcomer', 'acceptAsNewcomer', 'redeemAsNewcomer', 'checkSignUpCode'] as const
