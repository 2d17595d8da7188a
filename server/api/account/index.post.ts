import { notInvitedError } from '../../../shared/account'
import { err, unsupportedError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { isByInvitation } from '../../auth/account/sign-up'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import type { NewcomerAtDoor } from '../../auth/session/membership'
import { useWorkspaceStore } from '../../auth/stores/selected'

async function startAgain({ identity }: NewcomerAtDoor): Promise<{ ok: true }> {
  if (isByInvitation()) throw notInvitedError()
  const store = await useWorkspaceStore()
  if (!store.forgetErasedIdentity) throw unsupportedError('forgetErasedIdentity')
  await store.forgetErasedIdentity(identity)
  const { status } = await store.provision(identity)
  if (status !== 'resolved') throw err('ERR_CONFLICT', inEnglish('error.stillErasing'))
  return { ok: true }
}

/** Gives an erased identity a new, empty user. Whoever has a user keeps it. */
export default defineAuthorizedHandler({
  access: 'signed-in',
  forNewcomer: (_event, { newcomer }) => startAgain(newcomer),
}, () => ({ ok: true }))
