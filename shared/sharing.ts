import type { Matches, Page, PageRequest } from './page'
import type { UserLabel } from './people'
import type { InWorkspace, Member } from './team'

export const MAX_SHARES_PER_RECORD = 500
/** Of one kind, for one member, through groups too. Past it records still open one by one, and only lists are refused. */
export const MAX_SHARES_LISTED = 20_000
export const MAX_GROUPS_PER_WORKSPACE = 200
export const MAX_GROUPS_PER_MEMBER = 100

export interface Group {
  id: string
  name: string
}

export type Grantee = { userId: string, groupId?: undefined } | { groupId: string, userId?: undefined }

/** A member or a group. One of `user` and `group` is set. */
export interface Candidate {
  userId?: string
  user?: UserLabel
  groupId?: string
  group?: Group
}

export interface Share extends Candidate {
  role: string
}

export interface Candidates extends Matches<Candidate> {
  /** Set for someone who may not list the workspace. Only a whole address or a group's whole name finds anything for them. */
  isExact?: boolean
}

/** Field by field, since a member or a user may carry more than a label. */
export function toUserCandidate({ userId, email, emailVerified, displayName }: UserLabel): Candidate {
  return { userId, user: { userId, email, emailVerified, displayName } }
}

/** What the caller may do with a record's shares, for a page to offer. Each write is judged on its own. */
export interface ShareOffer {
  givableRoles: string[]
  /** Why there is none to give. */
  obstacle: string | null
  /** A share with one of these holds more than the caller does, so they can neither change nor end it. */
  lockedRoles: string[]
  /** What an owner lacks on a restricted record, and may give themselves. */
  takeoverRoles: string[]
}

/** All that the store needs of a row: its id, `restricted`, and the fields that name its parents. */
export interface RecordOutline {
  kind: string
  row: { id: string } & Record<string, string | boolean | null>
}

export interface RecordAddress {
  workspaceId: string
  kind: string
  recordId: string
}

export interface MemberShares {
  /** The membership and its groups. A change to any of them outdates this answer. */
  granteeIds: string[]
  /** `recordIds` are separated by line breaks, since a list from Convex holds at most 8,192 items. */
  batches: { kind: string, role: string, groupId: string | null, recordIds: string }[]
  isComplete: boolean
}

/** Optional, for a store that was written before records. */
export interface SharingStore {
  readMemberShares?: (input: { workspaceId: string, userId: string, kind: string }) => Promise<MemberShares>
  readMemberSharesOn?: (input: { workspaceId: string, userId: string, record: RecordOutline }) => Promise<MemberShares>
  listShares?: (address: RecordAddress) => Promise<Share[]>
  /** An owner who shares with themselves what they could not hand out takes the record over. */
  setShare?: (input: InWorkspace & Grantee & { record: RecordOutline, role: string }) => Promise<Share>
  removeShare?: (input: InWorkspace & Grantee & { record: RecordOutline }) => Promise<null>
  /** These two are for server code, which has judged the record itself. */
  shareWithCreator?: (input: InWorkspace & RecordAddress & { role: string }) => Promise<null>
  dropShares?: (input: RecordAddress & Partial<Pick<InWorkspace, 'actor'>>) => Promise<null>
  /** Removes one batch of what ended memberships and deleted groups have left behind. */
  sweepShares?: () => Promise<{ isDone: boolean }>

  /** Members whose address, domain, name or a word of it starts with `search`. */
  searchMembers?: (input: { workspaceId: string, search: string }) => Promise<Matches<Member>>

  /** Complete, and by name. */
  listGroups?: (workspaceId: string) => Promise<Group[]>
  listGroupMembers?: (input: { workspaceId: string, groupId: string } & PageRequest) => Promise<Page<UserLabel>>
  createGroup?: (input: InWorkspace & { name: string }) => Promise<Group>
  renameGroup?: (input: InWorkspace & { groupId: string, name: string }) => Promise<Group>
  deleteGroup?: (input: InWorkspace & { groupId: string }) => Promise<null>
  addToGroup?: (input: InWorkspace & { groupId: string, userId: string }) => Promise<null>
  removeFromGroup?: (input: InWorkspace & { groupId: string, userId: string }) => Promise<null>
}
