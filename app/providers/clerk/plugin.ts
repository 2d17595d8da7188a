import { watch } from 'vue'
import { usePageSettings } from '../../session/page-paths'
import { peekAccessState } from '../../session/rendered'
import { useAuthProviderId } from '../registered'
import { addRouteMiddleware, defineNuxtPlugin } from '#imports'

declare module 'nuxt/app' {
  interface PageMeta {
    /** Under `gatehouse.isolate`: loads Clerk for strangers too, since the page shows Clerk's own components. */
    clerk?: boolean
  }
}

export default defineNuxtPlugin({
  name: 'gatehouse:clerk',
  async setup(app) {
    // A Clerk build can run on another provider, and then starts nothing of Clerk.
    if (useAuthProviderId() !== 'clerk') return
    let starting: Promise<void> | undefined
    const start = (): Promise<void> => starting ??= import('./start').then(({ startClerk }) => app.runWithContext(startClerk))
    if (!usePageSettings().isolate) return start()

    // A stranger on one of the app's pages needs none of it. A session does, since Clerk's script renews its cookie.
    const isSignedIn = (): boolean => Boolean(peekAccessState(app)?.authenticated || peekAccessState(app)?.newcomer)
    addRouteMiddleware(to => isSignedIn() || to.meta.isGatehousePage || to.meta.clerk ? start() : undefined)
    if (import.meta.client) watch(isSignedIn, start, { once: true })
    if ((app.payload.error?.data as { fromGatehouse?: boolean } | undefined)?.fromGatehouse) await start()
  },
})
