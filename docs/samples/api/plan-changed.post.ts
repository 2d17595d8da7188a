import { z } from 'zod'

const body = z.object({ workspaceId: z.string() })

export default defineAuthorizedHandler({ access: 'service', body }, (_event, { body }) => {
  dropPolicyFacts('paid-plan', { workspaceId: body.workspaceId })
  return { ok: true }
})
