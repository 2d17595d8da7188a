// How someone with no user gets one on a closed site. A refusal rolls the whole transaction back, so it leaves no user behind.
import { isSameEmail } from '../shared/email'
import { err } from '../shared/errors'
import type { AccountKey, Profile } from '../shared/people'
import { INVITATION_OBSTACLES } from '../shared/team'
import type { InvitationPreview, WorkspaceSummary } from '../shared/team'
import { acceptInvitation, describeOffer, requireLiveInvitation } from './acceptance'
import { ensureAccount } from './accounts'
import { forgetErasedIdentity } from './erased-identities'
import type { Reader, Stored, Writer } from './port'
import { toKnownProfile } from './profile'
import { isLiveSetupCode, redeemSetupCode } from './setup'
import type { AccountRow } from './tables'

type AsNewcomer = { newcomer: AccountKey & Profile }

export async function previewAsNewcomer(db: Reader, input: AsNewcomer & { tokenHash: string, nowMs: number }): Promise<InvitationPreview> {
  const live = await requireLiveInvitation(db, input.tokenHash, input.nowMs)
  return describeOffer(db, { ...live, profile: toKnownProfile(input.newcomer), existing: null })
}

export async function acceptAsNewcomer(db: Writer, { newcomer, tokenHash }: AsNewcomer & { tokenHash: string }): Promise<WorkspaceSummary> {
  await admit(db, newcomer)
  return acceptInvitation(db, { account: newcomer, tokenHash })
}

export async function redeemAsNewcomer(db: Writer, { newcomer, codeHash }: AsNewcomer & { codeHash: string }): Promise<null> {
  const account = await admit(db, newcomer)
  return redeemSetupCode(db, { actor: { userId: account.user_id }, codeHash })
}

/** Using a link is the person's own act, so it also lets an erased identity back in. */
async function admit(db: Writer, newcomer: AccountKey & Profile): Promise<Stored<AccountRow>> {
  await forgetErasedIdentity(db, newcomer)
  return ensureAccount(db, newcomer)
}

export async function checkSignUpCode(
  db: Reader,
  { email, codeHash, nowMs }: { email: string, codeHash: string, nowMs: number },
): Promise<null> {
  if (await isLiveSetupCode(db, codeHash, nowMs)) return null
  const { invitation } = await requireLiveInvitation(db, codeHash, nowMs)
  // As a wrong code, so that whoever holds a forwarded link has few guesses at the address.
  if (invitation.email !== null && !isSameEmail(invitation.email, email)) throw err('ERR_INVALID_CODE', INVITATION_OBSTACLES.otherAddress)
  return null
}
