// Better Auth's own change is not used. Its link is a signed token, which works with no session, outlives a password
// reset, and works again after changing back. Ours is a hash on the user's row, which the change itself clears.
import type { Auth } from 'better-auth'
import { getQuery } from 'h3'
import type { H3Event } from 'h3'
import { err, suspendedError } from '../../../../shared/errors'
import { parseInput } from '../../../../shared/input'
import { ADDRESS_TOKEN_PREFIX, localForms } from '../../../../shared/local-account'
import type { PendingAddress } from '../../../../shared/local-account'
import { inEnglish } from '../../../../shared/messages/english'
import { reportError } from '../../../../shared/report'
import { noteChanges } from '../../cache/change-clock'
import { finishInBackground } from '../../hosting/background'
import { namedLocaleOf } from '../../http/language'
import { refuseCrossOrigin, refuseCrossOriginWrite } from '../../http/origin'
import { createSharedLimit } from '../../http/shared-limit'
import { useNotifier } from '../../notifier/notifier'
import { rethrowAsOutage } from '../../stores/backend'
import { useWorkspaceStore } from '../../stores/selected'
import { createSecretToken, hashToken } from '../../tokens/secret-token'
import type { ProviderRoute } from '../provider'
import { requireRightToChange } from './factor-changes'
import { rethrowAsUnavailable } from './forward'
import { sendNewAddressMail, sendOldAddressMail } from './mail'
import { findPasswordTimeMs } from './resets'
import type { UserWithAddressChange } from './resets'
import { MINUTE_MS, readForm } from './route-context'
import type { RouteContext } from './route-context'
import { fromStoredAddress, toStoredAddress } from './stored-address'

const LINK_LIFE_MS = 60 * MINUTE_MS
const NOTHING_PENDING = { pendingEmail: null, pendingEmailTokenHash: null, pendingEmailAt: null }

export function createAddressRoutes(context: RouteContext): Record<string, ProviderRoute> {
  const { auth, requireUser, limitMails } = context
  // Otherwise one account could mail any number of strangers, and ask which addresses have an account.
  const requests = createSharedLimit(inEnglish('limit.addressChanges'), { addressChangesByUser: { max: 10, windowMs: 60 * MINUTE_MS } })

  return {
    'POST /change-email': async (event) => {
      const { newEmail } = await readForm(event, localForms.changeEmail)
      const { user: { id, email } } = await requireRightToChange(context, event)
      await refuseStoppedUser(id)
      const pendingEmail = toStoredAddress(newEmail)
      if (pendingEmail === toStoredAddress(email!)) throw err('ERR_INVALID_INPUT', inEnglish('error.sameAddress'))
      await requests.spend({ addressChangesByUser: id })
      await refuseTakenAddress(auth, id, pendingEmail)
      await limitMails(newEmail)

      const token = ADDRESS_TOKEN_PREFIX + createSecretToken().token
      const change = { pendingEmail, pendingEmailTokenHash: hashToken(token), pendingEmailAt: new Date() }
      await updateUser(auth, { id }, change).catch(rethrowAsUnavailable)
      await sendNewAddressMail(newEmail, token, namedLocaleOf(event))
      return { channel: (await useNotifier()).channel, pending: describeChange(pendingEmail, change.pendingEmailAt) }
    },
    'GET /change-email': async (event) => {
      const { token } = parseInput(localForms.findEmailChange, getQuery(event))
      const user = await readUser(auth, (await requireUser(event)).id)
      return { pending: token === undefined ? await findPending(auth, user) : await requireLink(auth, user, token) }
    },
    'POST /cancel-email-change': async (event) => {
      refuseCrossOriginWrite(event)
      await updateUser(auth, { id: (await requireUser(event)).id }, NOTHING_PENDING).catch(rethrowAsUnavailable)
      return { ok: true }
    },
  }
}

/** It takes both the link and a session of the account, so neither a mail scanner nor the holder of a mistyped address can do it. */
export async function confirmAddressChange({ auth, requireUser }: RouteContext, event: H3Event, token: string): Promise<{ ok: true }> {
  // The route is a GET, as in Better Auth, and a link from another site would bring the cookie along.
  refuseCrossOrigin(event)
  const user = await readUser(auth, (await requireUser(event)).id)
  const { email } = await requireLink(auth, user, token)
  await refuseStoppedUser(user.id)

  const change = { ...NOTHING_PENDING, email: user.pendingEmail!, emailVerified: true, emailChangedAt: new Date() }
  const holderOfLink = { id: user.id, pendingEmailTokenHash: hashToken(token) }
  // One statement uses the link up and takes the address, so the database settles a race for either.
  const changedCount = await updateUser(auth, holderOfLink, change).catch(async (cause: unknown) => {
    await refuseTakenAddress(auth, user.id, change.email)
    return rethrowAsUnavailable(cause)
  })
  if (changedCount === 0) throw badLinkError()

  // An address that was never verified may be a stranger's, who has no business knowing the new one.
  const notice = sendOldAddressMail(fromStoredAddress(user.email), user.emailVerified ? email : undefined, namedLocaleOf(event))
  await finishInBackground(notice)
  // The next request would do it. API keys and their policies must not wait for one.
  const store = await useWorkspaceStore()
  await store.syncProfile({ provider: 'local', providerUserId: user.id, email, emailVerified: true }).catch(reportError)
  return { ok: true }
}

export async function readUser(auth: Auth, id: string): Promise<UserWithAddressChange> {
  const { internalAdapter } = await auth.$context
  const user = await internalAdapter.findUserById(id).catch(rethrowAsUnavailable)
  if (!user) throw err('ERR_UNAUTHENTICATED', inEnglish('denial.signIn'))
  return user as UserWithAddressChange
}

/** Gives the number of rows that matched. */
async function updateUser(auth: Auth, match: { id: string, pendingEmailTokenHash?: string }, update: object): Promise<number> {
  const { adapter } = await auth.$context
  const where = Object.entries(match).map(([field, value]) => ({ field, value }))
  return adapter.updateMany({ model: 'user', where, update }).finally(() => noteChanges([match.id]))
}

/** A change is good only under the password that it was asked with, so that taking an account back ends an intruder's. */
async function findPending(auth: Auth, { email, pendingEmail, pendingEmailAt }: UserWithAddressChange): Promise<PendingAddress | null> {
  if (!pendingEmail || !pendingEmailAt || pendingEmailAt.getTime() + LINK_LIFE_MS < Date.now()) return null
  if (pendingEmailAt.getTime() <= await findPasswordTimeMs(auth, fromStoredAddress(email))) return null
  return describeChange(pendingEmail, pendingEmailAt)
}

function describeChange(storedAddress: string, askedAt: Date): PendingAddress {
  return { email: fromStoredAddress(storedAddress), expiresAt: new Date(askedAt.getTime() + LINK_LIFE_MS).toISOString() }
}

async function requireLink(auth: Auth, user: UserWithAddressChange, token: string): Promise<PendingAddress> {
  const pending = await findPending(auth, user)
  if (!pending || user.pendingEmailTokenHash !== hashToken(token)) throw badLinkError()
  return pending
}

function badLinkError(): Error {
  return err('ERR_INVALID_INPUT', inEnglish('error.badAddressLink'))
}

async function refuseTakenAddress(auth: Auth, userId: string, storedAddress: string): Promise<void> {
  const { internalAdapter } = await auth.$context
  const holder = await internalAdapter.findUserByEmail(storedAddress).catch(rethrowAsUnavailable)
  if (holder && holder.user.id !== userId) throw err('ERR_CONFLICT', inEnglish('error.addressInUse'))
}

/** Someone who is suspended could otherwise free their address, and sign up with it again. */
async function refuseStoppedUser(providerUserId: string): Promise<void> {
  const store = await useWorkspaceStore()
  const user = await store.findUserByAccount({ provider: 'local', providerUserId }).catch(rethrowAsOutage)
  if (user?.status === 'suspended') throw suspendedError()
  if (user && user.status !== 'active') throw err('ERR_UNAUTHENTICATED', inEnglish('denial.signIn'))
}
