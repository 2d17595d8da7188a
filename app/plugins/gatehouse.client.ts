import { watch } from 'vue'
import { useAuthClient, useAuthProviderId } from '../providers/registry'
import { useAccessStore } from '../session/access-store'
import { interceptApiRequests } from '../session/api-requests'
import { localeOf } from '../session/locale'
import { defineNuxtPlugin, onNuxtReady, useRuntimeConfig } from '#imports'

/** How long an idle page may show a role that has changed. The server is never behind. */
const REFRESH_INTERVAL_MS = 30_000

/** Keeps this tab's view of the session current. */
export default defineNuxtPlugin({
  name: 'gatehouse:session',
  setup(app) {
    if (!useAuthProviderId()) return
    const { state, refresh } = useAccessStore()
    const follow = (): void => {
      if (!app.payload.error) void refresh()
    }

    interceptApiRequests({
      baseUrl: useRuntimeConfig().app.baseURL,
      workspaceId: () => state.value.session?.workspace.id,
      locale: () => localeOf(app),
      before: async () => useAuthClient()?.beforeRequest?.(),
      onRefused: () => state.value.authenticated && follow(),
    })

    onNuxtReady(() => state.value.isLoaded || follow())
    document.addEventListener('visibilitychange', () => document.hidden || follow())
    setInterval(() => !document.hidden && state.value.authenticated && follow(), REFRESH_INTERVAL_MS)

    // Other tabs share the cookie, so they must hear of a sign-in or sign-out.
    const tabs = new BroadcastChannel('gatehouse:user')
    const userId = (): string | undefined => state.value.session?.user.id
    tabs.onmessage = ({ data }) => data === userId() || follow()
    watch(userId, id => tabs.postMessage(id))
  },
})
