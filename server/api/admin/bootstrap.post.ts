import { z } from 'zod'
import { tokenSchema } from '../../../shared/input'
import { asAdmittingStore } from '../../auth/account/sign-up'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { attemptCode } from '../../auth/links/attempts'
import { guesserOf } from '../../auth/session/membership'
import { useWorkspaceStore } from '../../auth/stores/selected'
import { hashToken } from '../../auth/tokens/secret-token'

const body = z.object({ code: tokenSchema })

export default defineAuthorizedHandler({
  access: 'signed-in',
  body,
  async forNewcomer(_event, { newcomer, body: { code } }) {
    const store = asAdmittingStore(await useWorkspaceStore())
    await attemptCode(guesserOf(newcomer), () => store.redeemAsNewcomer({ newcomer: newcomer.identity, codeHash: hashToken(code) }))
    return { ok: true }
  },
}, async (_event, { actor, body: { code } }) => {
  const store = await useWorkspaceStore()
  await attemptCode(actor.userId, () => store.redeemSetupCode({ actor, codeHash: hashToken(code) }))
  return { ok: true }
})
