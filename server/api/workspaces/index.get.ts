import { labelOfRole } from '../../../shared/access/own-roles'
import type { Page } from '../../../shared/page'
import type { WorkspaceSummary } from '../../../shared/team'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../auth/stores/selected'

export default defineAuthorizedHandler({
  access: 'signed-in',
  apiKeys: true,
}, async (_event, { session }): Promise<Page<WorkspaceSummary>> => {
  // A key must not learn of its creator's other workspaces.
  if (session.apiKey) return { items: [{ ...session.workspace, ...labelOfRole(session) }], cursor: null }
  const store = await useWorkspaceStore()
  return { items: await store.listUserWorkspaces(session.user.id), cursor: null }
})
