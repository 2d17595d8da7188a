import { workspaceForm } from '../../../../shared/input'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../auth/stores/selected'

const route = { access: 'workspace.settings.manage', body: workspaceForm, writeLimit: 'audited' } as const

export default defineAuthorizedHandler(route, async (_event, { session, actor, body: { name } }) => {
  const store = await useWorkspaceStore()
  return store.renameWorkspace({ actor, workspaceId: session.workspace.id, name })
})
