import { labelOfRole } from '../../../../shared/access/own-roles'
import type { WorkspaceSummary } from '../../../../shared/team'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'

export default defineAuthorizedHandler('workspace.read', (_event, { session }): WorkspaceSummary =>
  ({ id: session.workspace.id, name: session.workspace.name, ...labelOfRole(session) }))
