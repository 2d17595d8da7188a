import { setResponseHeader } from 'h3'
import { defineAuthorizedHandler } from '../auth/guards/authorized-handler'
import { isAuthEnabled } from '../auth/settings/runtime'
import { rethrowAsOutage } from '../auth/stores/backend'
import { useWorkspaceStore } from '../auth/stores/selected'

export default defineAuthorizedHandler('public', async (event) => {
  setResponseHeader(event, 'cache-control', 'no-store')
  if (isAuthEnabled()) await (await useWorkspaceStore()).ping().catch(rethrowAsOutage)
  return { status: 'ok' }
})
