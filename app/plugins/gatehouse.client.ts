import { watch } from 'vue'
import { useAuthProviderId, useRegisteredClient } from '../providers/registered'
import { useAccessStore } from '../session/access-store'
import { interceptApiRequests } from '../session/api-requests'
import { destination } from '../session/destination'
import { localeOf } from '../session/locale'
import { wasSignedIn } from '../session/rendered'
import { defineNuxtPlugin, onNuxtReady, useRouter, useRuntimeConfig } from '#imports'

/** How long an idle page may show a role that has changed. The server is never behind. */
const REFRESH_INTERVAL_MS = 30_000

/** Keeps this tab's view of the session current. */
export default defineNuxtPlugin({
  name: 'gatehouse:session',
  async setup(app) {
    if (!useAuthProviderId()) return
    const { state, refresh, tab, loadTab } = useAccessStore()
    const follow = (): void => {
      if (!app.payload.error) void refresh()
    }

    interceptApiRequests({
      baseUrl: useRuntimeConfig().app.baseURL,
      locale: () => localeOf(app),
      workspaceId: () => tab()?.workspaceId() ?? state.value.namedWorkspaceId ?? state.value.session?.workspace.id,
      shouldName: (url, method) => tab()?.shouldName(url, method),
      before: async () => useRegisteredClient()?.beforeRequest?.(),
      onRefused: () => state.value.authenticated && follow(),
    })

    useRouter().afterEach(to => destination.route = to)
    onNuxtReady(() => state.value.isLoaded || follow())
    document.addEventListener('visibilitychange', () => document.hidden || follow())
    setInterval(() => !document.hidden && state.value.authenticated && follow(), REFRESH_INTERVAL_MS)

    // Other tabs share the cookie, so they must hear of a sign-in or sign-out.
    const tabs = new BroadcastChannel('gatehouse:user')
    const userId = (): string | undefined => state.value.session?.user.id
    tabs.onmessage = ({ data }) => data === userId() || follow()
    watch(userId, id => tabs.postMessage(id))

    // Awaited, so that the page's first request names its workspace. A stranger loads none of it.
    if (state.value.authenticated || wasSignedIn()) await loadTab().then(loaded => loaded?.settle())
  },
})
