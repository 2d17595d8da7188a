import { z } from 'zod'
import { idSchema } from '../../../../../shared/input'
import { resetFactors } from '../../../../auth/account/reset-factors'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useNotifier } from '../../../../auth/notifier/notifier'
import { confirmOwner } from '../../../../auth/providers/selected'
import { useSettings, useSite } from '../../../../auth/settings/runtime'
import { useWorkspaceStore } from '../../../../auth/stores/selected'
import { findOwnAccountsPlace } from '../../../../auth/upkeep/purge'

const params = z.object({ userId: idSchema })

export default defineAuthorizedHandler({ access: 'deployment.users.manage', params }, async (event, { actor, params: { userId } }) => {
  // Otherwise an administrator's password alone would take anyone's factors away, their own included.
  await confirmOwner(event)
  const [store, notifier] = await Promise.all([useWorkspaceStore(), useNotifier()])
  const site = { settings: useSettings(), store, place: findOwnAccountsPlace(), rootDir: '.', url: useSite().url, notifier }
  return { ok: true, ...await resetFactors(site, { actor, userId }) }
})
