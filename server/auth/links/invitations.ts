import type { H3Event } from 'h3'
import { scopeOf } from '../../../shared/access/request-scope'
import type { RequestFacts } from '../../../shared/access/request-scope'
import { withoutDirectionControls } from '../../../shared/direction'
import { err } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { senderNameOf } from '../../../shared/people'
import type { AccountKey } from '../../../shared/people'
import { reportError } from '../../../shared/report'
import type { AuthenticatedSession } from '../../../shared/session'
import type { Invitation, InvitationPreview, IssuedInvitation, NewToken, WorkspaceSummary } from '../../../shared/team'
import { asAdmittingStore } from '../account/sign-up'
import { findJoiningObstacle } from '../guards/member-changes'
import { getClientAddress } from '../http/client-address'
import { namedLocaleOf, wordingForMail } from '../http/language'
import { createSharedLimit } from '../http/shared-limit'
import { useNotifier } from '../notifier/notifier'
import type { NewcomerAtDoor } from '../session/membership'
import { useSite } from '../settings/runtime'
import { linkToPage } from '../settings/site'
import { useWorkspaceStore } from '../stores/selected'
import { createSecretToken, hashToken } from '../tokens/secret-token'

const HOUR_MS = 60 * 60 * 1000
const LIFE_DAYS = 7

const invitations = createSharedLimit(inEnglish('limit.invitations'), { invitationsByUser: { max: 500, windowMs: HOUR_MS } })

/** Makes a token, has `save` store its hash, and mails the link. The invitation stands whatever becomes of the mail. */
export async function issueInvitation(
  event: H3Event,
  session: AuthenticatedSession,
  save: (token: NewToken) => Promise<Invitation>,
): Promise<IssuedInvitation> {
  await invitations.spend({ invitationsByUser: session.user.id })
  const { token, tokenHash } = createSecretToken()
  const invitation = await save({ tokenHash, lifeMs: LIFE_DAYS * 24 * HOUR_MS })
  const locale = namedLocaleOf(event)
  const url = linkToPage(useSite(), `/invite/${token}`, locale)
  return { ...invitation, token, url, delivery: await deliver(session, invitation, url, locale) }
}

/** What a token offers this person, and what stands in the way. */
export async function previewInvitation(session: AuthenticatedSession, token: string): Promise<InvitationPreview> {
  const store = await useWorkspaceStore()
  const claim = claimOf(session, token)
  const preview = await store.previewInvitation({ ...claim, nowMs: Date.now() })
  return withPolicyObstacle(preview, claim.tokenHash, scopeOf(session).context.request)
}

export async function previewAsNewcomer(event: H3Event, { identity }: NewcomerAtDoor, token: string): Promise<InvitationPreview> {
  const store = asAdmittingStore(await useWorkspaceStore())
  const tokenHash = hashToken(token)
  const preview = await store.previewAsNewcomer({ newcomer: identity, tokenHash, nowMs: Date.now() })
  return withPolicyObstacle(preview, tokenHash, { timeMs: Date.now(), credential: 'session', clientAddress: getClientAddress(event) })
}

async function withPolicyObstacle(preview: InvitationPreview, tokenHash: string, request: RequestFacts): Promise<InvitationPreview> {
  const store = await useWorkspaceStore()
  const senderId = preview.obstacle || preview.isMember ? null : await store.findInvitationSender?.(tokenHash)
  return senderId ? { ...preview, obstacle: await findJoiningObstacle(request, preview.workspace.id, senderId) } : preview
}

export async function acceptAsNewcomer(event: H3Event, newcomer: NewcomerAtDoor, token: string): Promise<WorkspaceSummary> {
  const { obstacle } = await previewAsNewcomer(event, newcomer, token)
  if (obstacle) throw err('ERR_FORBIDDEN', obstacle)
  return asAdmittingStore(await useWorkspaceStore()).acceptAsNewcomer({ newcomer: newcomer.identity, tokenHash: hashToken(token) })
}

export async function acceptInvitation(session: AuthenticatedSession, token: string): Promise<WorkspaceSummary> {
  const { obstacle } = await previewInvitation(session, token)
  if (obstacle) throw err('ERR_FORBIDDEN', obstacle)
  return (await useWorkspaceStore()).acceptInvitation(claimOf(session, token))
}

function claimOf({ provider, providerUserId }: AuthenticatedSession, token: string): { account: AccountKey, tokenHash: string } {
  return { account: { provider, providerUserId }, tokenHash: hashToken(token) }
}

async function deliver(
  { user, workspace }: AuthenticatedSession,
  { email, role, roleName }: Invitation,
  url: string,
  locale: string | undefined,
): Promise<IssuedInvitation['delivery']> {
  if (email === null) return 'none'
  const t = wordingForMail(locale)
  const sender = senderNameOf({ ...user, displayName: user.displayName ?? null, email: user.email ?? null }) ?? t('person.someone')
  const names = { sender, workspace: withoutDirectionControls(workspace.name) }
  try {
    const notifier = await useNotifier()
    await notifier.send({
      to: email,
      subject: t('mail.invitation.subject', names),
      text: t('mail.invitation.text', { ...names, site: useSite().url, role: roleName ?? t.role(role), days: LIFE_DAYS }),
      action: { label: t('mail.invitation.action'), url },
    })
    return notifier.channel === 'console' ? 'printed' : 'sent'
  }
  catch (error) {
    reportError(error)
    return 'failed'
  }
}
