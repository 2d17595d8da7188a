import { ACCESS_REMOVAL } from '../../../../../shared/access/decision'
import { pageQuery } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

// Whoever may revoke them must be able to see them.
const route = { access: 'users.manage', resource: () => ACCESS_REMOVAL, query: pageQuery } as const

export default defineAuthorizedHandler(route, async (_event, { session, query }) => {
  const store = await useWorkspaceStore()
  return store.listInvitations({ ...query, workspaceId: session.workspace.id })
})
