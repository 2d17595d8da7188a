import { useAuthProviderId } from '../providers/auth-client'
import { useAccessStore } from '../session/access-store'
import { defineNuxtPlugin, useRequestEvent } from '#imports'

/** A server component is rendered as an app of its own, in which no route middleware runs. This gives it the session. */
export default defineNuxtPlugin({
  name: 'gatehouse:islands',
  async setup({ ssrContext }) {
    const island = ssrContext?.islandContext
    const isServerPage = island?.name.startsWith('page_')
    if (!island || isServerPage || !useAuthProviderId() || import.meta.prerender || useRequestEvent()?.context.gatehouse?.isShared) return
    const store = useAccessStore()
    // This marks the answer private. If it is refused, the island is rendered signed out.
    await store.fetch(undefined).then(answer => store.commit(answer, undefined), () => {})
  },
})
