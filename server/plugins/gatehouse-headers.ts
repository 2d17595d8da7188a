import { defineNitroPlugin } from 'nitropack/runtime'
import { mayNeedPolicy, securePage } from '../auth/http/security-headers'
import { markRenderedPage } from '../auth/session/workspace-choice'

export default defineNitroPlugin(({ hooks }) => {
  // A streamed page writes its scripts among its content, where they cannot be told from injected ones.
  hooks.hook('render:route', (route, { event }) => {
    if (route.canStream && mayNeedPolicy(event)) route.prefersStream = false
  })
  hooks.hook('render:html', (_page, { event }) => markRenderedPage(event))
  // Deferred, so that it runs after every other plugin has added its scripts to the page.
  queueMicrotask(() => hooks.hook('render:html', (page, { event }) => securePage(event, page)))
})
