import { defineAccess } from 'nuxt-gatehouse/access'

export default defineAccess({
  permissions: { 'reports.export': 'Export reports' },
  roles: { analyst: ['workspace.read', 'reports.export'] },
  capabilities: { 'billing.manage': 'Manage billing' },
  resources: { report: { roles: { reader: ['workspace.read'] } } },
})
