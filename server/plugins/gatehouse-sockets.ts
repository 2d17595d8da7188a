import { defineNitroPlugin } from 'nitropack/runtime'
import { parseURL } from 'ufo'
import { watchSockets } from '../auth/connections/socket'
import { noteSocketRoute } from '../auth/connections/upgrade'
import type { UpgradeRequest } from '../auth/connections/upgrade'

/** Gives an upgrade its route's parameters, and watches a plain `defineWebSocketHandler` whose hooks call a guard. */
export default defineNitroPlugin(({ h3App }) => {
  const { websocket } = h3App
  const findHooks = websocket.resolve!

  websocket.resolve = async (source) => {
    if ('url' in source) {
      const request = source as unknown as UpgradeRequest
      noteSocketRoute(request, (await h3App.resolve(parseURL(request.url).pathname))?.route ?? '/')
    }
    return watchSockets(await findHooks(source))
  }
})
