import { err } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'
import { markPrivate } from '../../../auth/http/caching'
import { findReadyProvider, useAuthProvider } from '../../../auth/providers/selected'
import { useRequestState } from '../../../auth/session/identify'
import { selectedProviderId } from '../../../auth/settings/runtime'

/** The selected provider's own routes. Those of the others do not exist. */
export default defineAuthorizedHandler('public', async (event) => {
  const { provider: id, flow } = event.context.params ?? {}
  // If the middleware has waited in vain for the provider to open, this throws its outage and does not wait again.
  if (id === selectedProviderId() && !findReadyProvider()) await (await useRequestState(event)).identity
  const provider = id === selectedProviderId() ? await useAuthProvider() : null
  const routes = provider?.routes ?? {}
  const route = routes[`${event.method} /${flow}`] ?? (event.method === 'HEAD' ? routes[`GET /${flow}`] : undefined)
  if (!route) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchFlow'))
  markPrivate(event)
  return route(event)
})
