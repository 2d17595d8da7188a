import { localClient } from '../providers/local/client'
import { createRedirectClient } from '../providers/redirect/client'
import { registerAuthClient } from '../providers/registry'
import { hasLocal, hasOidc, hasWorkos } from '#gatehouse/kept-providers'
import screens from '#gatehouse/screens'
import { defineNuxtPlugin } from '#imports'

export default defineNuxtPlugin({
  name: 'gatehouse:providers',
  // First, so that an app's own client for the same id replaces it.
  enforce: 'pre',
  setup() {
    const clients = [hasLocal && localClient, hasOidc && createRedirectClient('oidc'), hasWorkos && createRedirectClient('workos')]
    for (const client of clients.filter(client => client !== false)) {
      registerAuthClient({ ...client, ...screens[client.id] })
    }
  },
})
