export default defineResource({
  kind: 'report',
  load: (ids, { workspaceId }) => ids.map(id => ({ id, workspaceId, year: 2026 })),
})
