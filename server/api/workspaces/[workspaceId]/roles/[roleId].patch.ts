import { z } from 'zod'
import { idSchema, roleForm } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { assertMayChangeRole } from '../../../../auth/guards/member-changes'
import { assertCanHandOut } from '../../../../auth/guards/require'
import { useStoreMethod } from '../../../../auth/stores/selected'

const params = z.object({ roleId: idSchema })
const body = roleForm.partial().refine(({ name, permissions }) => name ?? permissions, 'Give a name, permissions or both.')
const declaration = { access: 'users.manage', writeLimit: 'audited', params, body } as const

export default defineAuthorizedHandler(declaration, async (event, { session, actor, params: { roleId }, body }) => {
  const changeOwnRole = await useStoreMethod('changeOwnRole')
  await assertMayChangeRole(event, session, roleId)
  assertCanHandOut(event, session, body.permissions ?? [])
  return changeOwnRole({ actor, workspaceId: session.workspace.id, roleId, ...body })
})
