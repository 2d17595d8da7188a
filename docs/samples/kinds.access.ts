import { defineAccess } from 'nuxt-gatehouse/access'

// #region access
export default defineAccess({
  permissions: { 'docs.share': 'Share documents' },
  roles: { editor: ['docs.share'], guest: [] },
  capabilities: { 'deployment.billing.read': 'Read every invoice' },
  resources: {
    project: { roles: { reader: ['workspace.read'] }, providerTokens: ['workspace.read'] },
    doc: {
      roles: { reader: ['workspace.read'], manager: ['workspace.read', 'workspace.write', 'docs.share'] },
      parents: { project: 'projectId' },
      sharePermission: 'docs.share',
    },
  },
})
// #endregion
