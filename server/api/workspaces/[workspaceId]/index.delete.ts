import { listWorkspacePermissions } from '../../../../shared/access/roles'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'
import { assertCanHandOut } from '../../../auth/guards/require'
import { useWorkspaceStore } from '../../../auth/stores/selected'
import { requestMaintenance } from '../../../auth/upkeep/maintenance'

export default defineAuthorizedHandler('workspace.settings.manage', async (event, { session, actor }) => {
  // A person may delete a workspace that a policy has frozen. A key must hold all that it would destroy.
  if (session.apiKey) assertCanHandOut(event, session, listWorkspacePermissions())
  const store = await useWorkspaceStore()
  await store.deleteWorkspace({ actor, workspaceId: session.workspace.id })
  requestMaintenance('deleted-workspaces')
  return { ok: true }
})
