import { isError } from 'h3'
import type { H3Event } from 'h3'
import type { AboutUser, OwnerlessWorkspace } from '../../../shared/administration'
import { withoutDirectionControls } from '../../../shared/direction'
import { err } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import type { AccountKey } from '../../../shared/people'
import { listLockedByErasure } from '../guards/member-changes'
import { getClientAddress } from '../http/client-address'
import { toHttpError } from '../http/http-error'
import { confirmOwner } from '../providers/selected'
import type { NewcomerAtDoor } from '../session/membership'
import { useWorkspaceStore } from '../stores/selected'
import { requestMaintenance, runWithinRequest } from '../upkeep/maintenance'
import { eraseOwnLocalAccount, purgeErasedUser } from '../upkeep/purge'
import { asErasingStore, listObstacles } from './erasure-steps'

type Erasure = { ok: true, isDone: boolean }

/** Nearly every account is gone by the time this answers. For a large one, or after a failure, maintenance does the rest. */
export async function eraseAccount(event: H3Event, input: AboutUser): Promise<Erasure> {
  const store = asErasingStore(await useWorkspaceStore())
  // Also for an administrator who names themselves.
  if ('userId' in input.actor && input.actor.userId === input.userId) await confirmOwner(event)
  await refuseLockout(event, input.userId)
  const { userIds } = await store.eraseUser(input).catch(async (error: unknown) => {
    throw toRefusal(event, error, await listObstacles(store, input, error))
  })

  const state = await runWithinRequest(async function* () {
    for (const userId of userIds) yield* purgeErasedUser(userId)
  })
  if (state !== 'done') requestMaintenance('erased-users')
  requestMaintenance('deleted-workspaces')
  return { ok: true, isDone: state === 'done' }
}

/** For someone whom a closed site has not let in. They may have a `local` account, and after a reset a user too. */
export async function eraseNewcomer(event: H3Event, { reason, identity }: NewcomerAtDoor): Promise<Erasure> {
  if (reason === 'erased') throw err('ERR_UNAUTHENTICATED', inEnglish('denial.erased'))
  const { provider, providerUserId } = identity
  const user = await (await useWorkspaceStore()).findUserByAccount({ provider, providerUserId })
  if (user) return eraseAccount(event, { actor: { userId: user.userId }, userId: user.userId })
  await confirmOwner(event)
  if (provider === 'local') await eraseOwnLocalAccount(providerUserId)
  return { ok: true, isDone: true }
}

async function refuseLockout(event: H3Event, userId: string): Promise<void> {
  const locked = await listLockedByErasure(userId, { timeMs: Date.now(), credential: 'session', clientAddress: getClientAddress(event) })
  if (locked.length === 0) return
  const names = locked.map(({ name }) => `“${withoutDirectionControls(name)}”`).join(', ')
  throw toRefusal(event, err('ERR_LOCKOUT', inEnglish('error.otherOwnersDenied', { names })), locked)
}

function toRefusal(event: H3Event, error: unknown, workspaces: OwnerlessWorkspace[]): unknown {
  const refusal = toHttpError(event, error)
  if (workspaces.length > 0 && isError<object>(refusal)) refusal.data = { ...refusal.data, workspaces }
  return refusal
}

/**
 * Call it when a provider has deleted an account. That identity signs in no more, and unless the user has another,
 * their API keys and invitations stop for good. Their data stays. It does nothing for an account that is unknown.
 */
export async function endAccount({ provider, providerUserId }: AccountKey): Promise<void> {
  const store = await useWorkspaceStore()
  await store.deactivateAccount({ provider, providerUserId })
}
