import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { wordingFor } from '../../../../auth/http/language'
import { describePolicies } from '../../../../auth/policies/workspace-settings'

export default defineAuthorizedHandler('plugins.manage', (event, { session }) => {
  return { items: describePolicies(session, wordingFor(event)), cursor: null }
})
