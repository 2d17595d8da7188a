import { streamAuditCsv } from '../../../auth/audit/csv'
import { auditFilterQuery } from '../../../auth/audit/log'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'

export default defineAuthorizedHandler({ access: 'admin.access', query: auditFilterQuery }, (event, { session, query }) => {
  return streamAuditCsv(event, { ...query, workspaceId: session.workspace.id })
})
