import { hash } from 'node:crypto'
import type { Auth, User } from 'better-auth'
import { err, unsupportedError } from '../../../../shared/errors'
import { noteChanges } from '../../cache/change-clock'
import { rethrowAsOutage } from '../../stores/backend'
import { useWorkspaceStore } from '../../stores/selected'
import { BAD_LINK, rethrowAsUnavailable } from './forward'
import { fromStoredAddress, toStoredAddress } from './stored-address'

export interface UserWithAddressChange extends User {
  emailChangedAt: Date | null
  pendingEmail: string | null
  pendingEmailTokenHash: string | null
  pendingEmailAt: Date | null
}

interface ResetLink {
  id: string
  user: User
}

/** When the password of this address was last set, or 0. */
export async function findPasswordTimeMs(auth: Auth, email: string): Promise<number> {
  const { internalAdapter } = await auth.$context
  const found = await internalAdapter.findUserByEmail(toStoredAddress(email), { includeAccounts: true }).catch(rethrowAsUnavailable)
  return found?.accounts.find(account => account.providerId === 'credential')?.updatedAt.getTime() ?? 0
}

/** A link is good only for the password and the address that it was sent under, so the write that changes either ends them all. */
export async function requireResetLink(auth: Auth, token: string): Promise<ResetLink> {
  const { internalAdapter } = await auth.$context
  const link = await internalAdapter.findVerificationValue(`reset-password:${token}`).catch(rethrowAsUnavailable)
  if (!link || link.expiresAt.getTime() < Date.now()) throw err(...BAD_LINK)

  const user = await internalAdapter.findUserById(link.value).catch(rethrowAsUnavailable) as UserWithAddressChange | null
  if (!user || link.createdAt.getTime() <= await findPasswordTimeMs(auth, fromStoredAddress(user.email))) throw err(...BAD_LINK)
  if (user.emailChangedAt && link.createdAt <= user.emailChangedAt) throw err(...BAD_LINK)
  return { id: link.id, user }
}

/**
 * For a link that is the first proof of its address: whoever signed up may have been someone else. The holder gets a new
 * identity, so that not even a request which is already under way can act as them.
 * The store commits first. If a later step fails, the earlier account is stopped, and the same link finishes the job.
 */
export async function startAfresh(auth: Auth, link: ResetLink): Promise<void> {
  // The same on each try.
  const successorId = hash('sha256', `successor of ${link.user.id}`).slice(0, 32)
  await setAsideInStore(link.user, successorId).catch(rethrowAsOutage)
  await replaceIdentity(auth, link, successorId).catch(rethrowAsUnavailable).finally(() => noteChanges([link.user.id]))
}

async function setAsideInStore(user: User, successorId: string): Promise<void> {
  const store = await useWorkspaceStore()
  const account = { provider: 'local', providerUserId: user.id }
  if (!await store.findUserByAccount(account)) return
  if (!store.setAccountAside) throw unsupportedError('setAccountAside')
  const successor = { provider: 'local', providerUserId: successorId }
  await store.setAccountAside({ account, successor, email: fromStoredAddress(user.email) })
}

/** A successor's name, since the earlier one may be a stranger's choice. */
export function placeholderNameFor(email: string): string {
  return email.slice(0, email.lastIndexOf('@'))
}

/** The earlier password and sessions go with their user. The successor has no password until the link is used. */
async function replaceIdentity(auth: Auth, { id: linkId, user }: ResetLink, successorId: string): Promise<void> {
  const { adapter } = await auth.$context
  await adapter.transaction(async (transaction) => {
    const deleted = await transaction.deleteMany({ model: 'user', where: [{ field: 'id', value: user.id }] })
    if (deleted === 0) return // another request was first

    const now = new Date()
    const name = placeholderNameFor(fromStoredAddress(user.email))
    const successor = { id: successorId, email: user.email, emailVerified: true, name, createdAt: now, updatedAt: now }
    await transaction.create({ model: 'user', data: successor, forceAllowId: true })
    await transaction.updateMany({ model: 'verification', where: [{ field: 'id', value: linkId }], update: { value: successorId } })
  })
}
