import { pageQuery } from '../../../../shared/input'
import { auditFilterQuery, readAudit } from '../../../auth/audit/log'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'

const query = auditFilterQuery.safeExtend(pageQuery.shape)

export default defineAuthorizedHandler({ access: 'admin.access', query }, (_event, { session, query }) => {
  return readAudit({ ...query, workspaceId: session.workspace.id })
})
