import { workspaceForm } from '../../../shared/input'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../auth/stores/selected'

const route = { access: 'signed-in', body: workspaceForm, writeLimit: 'audited' } as const

export default defineAuthorizedHandler(route, async (_event, { actor, body: { name } }) => {
  const store = await useWorkspaceStore()
  return store.createWorkspace({ actor, name })
})
