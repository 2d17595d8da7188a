import { idSchema, pageQuery } from '../../../shared/input'
import { auditFilterQuery, readAudit } from '../../auth/audit/log'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'

const query = auditFilterQuery.safeExtend({ ...pageQuery.shape, workspaceId: idSchema.optional() })

export default defineAuthorizedHandler({ access: 'deployment.audit.read', query }, (_event, { query }) => readAudit(query))
