import { idSchema } from '../../../shared/input'
import { streamAuditCsv } from '../../auth/audit/csv'
import { auditFilterQuery } from '../../auth/audit/log'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'

const query = auditFilterQuery.safeExtend({ workspaceId: idSchema.optional() })

export default defineAuthorizedHandler({ access: 'deployment.audit.read', query }, (event, { query }) => streamAuditCsv(event, query))
