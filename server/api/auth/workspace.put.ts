import { z } from 'zod'
import { idSchema } from '../../../shared/input'
import { toSessionAnswer } from '../../../shared/session'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { resolveSessionIn } from '../../auth/session/resolve'
import { useWorkspaceStore } from '../../auth/stores/selected'

const body = z.object({ workspaceId: idSchema })
const route = { access: 'signed-in', body, writeLimit: 'content' } as const

export default defineAuthorizedHandler(route, async (event, { actor, body: { workspaceId } }) => {
  const store = await useWorkspaceStore()
  await store.chooseWorkspace({ actor, workspaceId })
  return toSessionAnswer(await resolveSessionIn(event, workspaceId))
})
