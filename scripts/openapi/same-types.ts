// For `npm run typecheck` alone. A line fails when its type gains, loses or changes a field and the schema does not.
import type { z } from 'zod'
import type { AccessDecision, AccessSnapshot } from '../../shared/access/decision'
import type { Inspection } from '../../shared/access/inspect'
import type { OwnRole } from '../../shared/access/own-roles'
import type { UserDetails, UserSummary, WorkspaceOverview } from '../../shared/administration'
import type { ApiKey } from '../../shared/api-keys'
import type { MemberWithoutSecondFactor } from '../../shared/assurance'
import type { AuditEntry } from '../../shared/audit'
import type { EarlierAccount } from '../../shared/earlier-account'
import type { Factors } from '../../shared/factors'
import type { LocalSession, Mailed, PendingAddress } from '../../shared/local-account'
import type { PolicyState } from '../../shared/policies/entries'
import type { SessionAnswer } from '../../shared/session'
import type { Candidates, Share, ShareOffer } from '../../shared/sharing'
import type { SocialConnection, SocialProvider } from '../../shared/social-sign-in'
import type { InvitationPreview, IssuedInvitation, Member, WorkspaceSummary } from '../../shared/team'
import type { BrokeredToken } from '../../shared/tokens'
import type * as own from './answers'
import type * as local from './providers/local/answers'

/** Assignability overlooks an optional field that one side lacks, so each field is made required, with `undefined` kept in a box. */
type Spelled<Type> = Type extends readonly (infer Item)[]
  ? Spelled<Item>[]
  : Type extends object ? { -readonly [Key in keyof Type]-?: [Spelled<Type[Key]>] } : Type

type Equal<One, Other> = [Spelled<One>, Spelled<Other>] extends [Spelled<Other>, Spelled<One>] ? true : false
type Output<Described> = z.output<Described extends { schema: infer Schema } ? Schema : Described>
type Same<Described, Type> = Equal<Output<Described>, Type>
type Holds<Claim extends true> = Claim

export type SameTypes = [
  Holds<Same<typeof own.sessionAnswer, SessionAnswer>>,
  Holds<Equal<Omit<Output<typeof own.accessSnapshot>, 'decisions'>, Omit<AccessSnapshot, 'decisions'>>>,
  Holds<Same<typeof own.decision, AccessDecision>>,
  Holds<Same<typeof own.inspection, Inspection>>,
  Holds<Same<typeof own.policy, PolicyState>>,
  Holds<Same<typeof own.token, BrokeredToken>>,
  Holds<Same<typeof own.mailed, Mailed>>,
  Holds<Same<typeof own.workspace, WorkspaceSummary>>,
  Holds<Same<typeof own.member, Member>>,
  Holds<Same<typeof own.memberWithoutFactor, MemberWithoutSecondFactor>>,
  Holds<Same<typeof own.issuedInvitation, IssuedInvitation>>,
  Holds<Same<typeof own.invitationPreview, InvitationPreview>>,
  Holds<Same<typeof own.ownRole, OwnRole>>,
  Holds<Same<typeof own.apiKey, ApiKey>>,
  Holds<Same<typeof own.candidates, Candidates>>,
  Holds<Same<typeof own.shares, ShareOffer & { items: Share[], cursor: null }>>,
  Holds<Same<typeof own.auditEntry, AuditEntry>>,
  Holds<Same<typeof own.user, UserSummary>>,
  Holds<Equal<Omit<Output<typeof own.userDetails>, 'onlyOwnerOf'>, UserDetails>>,
  Holds<Same<typeof own.workspaceOverview, WorkspaceOverview>>,
  Holds<Same<typeof local.earlierAccount, EarlierAccount>>,
  Holds<Same<typeof local.pendingAddress, PendingAddress>>,
  Holds<Same<typeof local.session, LocalSession>>,
  Holds<Same<typeof local.factors, Factors>>,
  Holds<Same<typeof local.socialProvider, SocialProvider>>,
  Holds<Same<typeof local.connection, SocialConnection>>,
]
