import { can } from '../../../shared/access/can'
import type { AccessSnapshot } from '../../../shared/access/decision'
import { listCapabilities, listPermissions } from '../../../shared/access/roles'
import { toSessionAnswer } from '../../../shared/session'
import { isByInvitation } from '../../auth/account/sign-up'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { namedLocaleOf, wordDecision, wordingFor } from '../../auth/http/language'
import { findNewcomer } from '../../auth/session/membership'
import { resolveSessionContext } from '../../auth/session/resolve'

export default defineAuthorizedHandler('public', async (event): Promise<AccessSnapshot> => {
  const session = await resolveSessionContext(event)
  const t = wordingFor(event)
  const decisions = Object.fromEntries(listPermissions().map(permission => [permission, wordDecision(t, can(session, permission))]))
  const snapshot = {
    ...toSessionAnswer(session),
    capabilityNames: session.authenticated ? listCapabilities() : undefined,
    decisions,
    uncheckedMessage: namedLocaleOf(event) && t('denial.unchecked'),
  }
  const atDoor = findNewcomer(event)
  if (!atDoor) return snapshot
  const { email, emailVerified = false, displayName } = atDoor.identity
  const profile = { email: email || undefined, emailVerified, displayName: displayName || undefined }
  return { ...snapshot, newcomer: { reason: atDoor.reason, canStartAgain: !isByInvitation(), ...profile } }
})
