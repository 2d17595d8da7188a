import { pageQuery } from 'nuxt-gatehouse/server'

export default defineAuthorizedHandler({
  access: 'workspace.read',
  resource: (_event, session) => ({ kind: 'workspace', id: session.workspace.id }),
  query: pageQuery,
}, async (_event, { session, query }) => {
  const store = await useWorkspaceStore()
  return store.listMembers({ workspaceId: session.workspace.id, ...query })
})
