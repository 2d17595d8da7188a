import { z } from 'zod'
import { MAX_CHECKS } from '../../../shared/access/decision'
import { idSchema } from '../../../shared/input'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { wordDecision, wordingFor } from '../../auth/http/language'
import { decideNamed } from '../../auth/records/decide'
import { resolveSessionContext } from '../../auth/session/resolve'

const check = z.object({ permission: idSchema, kind: idSchema.optional(), id: idSchema.optional(), workspaceId: idSchema.optional() })
  .refine(({ kind, id, workspaceId }) => kind ?? !(id ?? workspaceId), 'A check with an id needs a kind.')
const body = z.object({ checks: z.array(check).max(MAX_CHECKS) })

export default defineAuthorizedHandler({ access: 'public', body, maxBodyBytes: 256 * 1024 }, async (event, { body }) => {
  // A page asks this as it renders, also for a visitor who has followed a link from another site.
  event.context.changesNothing = true
  const checks = body.checks.map(({ permission, kind, ...rest }) => ({
    permission,
    resource: kind === undefined ? undefined : { kind, ...rest },
  }))
  const decisions = await decideNamed(await resolveSessionContext(event), checks)
  const t = wordingFor(event)
  return { decisions: decisions.map(decision => wordDecision(t, decision)) }
})
