import { z } from 'zod'
import { permissionsOf } from '../../../../shared/access/roles'
import { idSchema } from '../../../../shared/input'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'
import { refuseOrphaning } from '../../../auth/guards/member-changes'
import { assertCanHandOut } from '../../../auth/guards/require'
import { useWorkspaceStore } from '../../../auth/stores/selected'

const body = z.object({ userId: idSchema })
const route = { access: 'users.manage', body, writeLimit: 'audited' } as const

export default defineAuthorizedHandler(route, async (event, { session, actor, body: { userId } }) => {
  assertCanHandOut(event, session, permissionsOf('owner'))
  await refuseOrphaning(session, userId)
  const store = await useWorkspaceStore()
  await store.transferOwnership({ actor, workspaceId: session.workspace.id, userId })
  return { ok: true }
})
