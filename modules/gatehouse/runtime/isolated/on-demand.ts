// Under `gatehouse.isolate`, a stranger on one of the app's open pages loads neither the page guard nor the session's plugin.
import type { NuxtApp, RouteMiddleware } from 'nuxt/app'
import { useAuthProviderId } from '../../../../app/providers/registered'
import { listRenderedKeys, peekAccessState, wasSignedIn } from '../../../../app/session/rendered'
import type { AccessSnapshot } from '../../../../shared/access/decision'
import { ACCESS_ROUTE } from '../../../../shared/tab'
import { onNuxtReady, useNuxtApp } from '#imports'

/** In the browser only. */
let started: Promise<RouteMiddleware> | undefined

function start(app: NuxtApp): Promise<RouteMiddleware> {
  return started ??= import('./session').then(async ({ guard, plugin }) => {
    await app.runWithContext(() => plugin(app))
    return guard
  }, (failure: unknown) => {
    // The page that needed it does not open, and the next one tries again.
    started = undefined
    throw failure
  })
}

export const guardOnDemand: RouteMiddleware = async (to, from) => {
  const app = useNuxtApp()
  const needsSession = to.params.workspaceId || to.matched.some(({ meta }) => meta.auth || meta.isGatehousePage)
  if (import.meta.client && !started && !needsSession) return
  const guard = import.meta.client ? await start(app) : (await import('./session')).guard
  return app.runWithContext(() => guard(to, from))
}

export async function startOnDemand(app: NuxtApp): Promise<void> {
  if (!useAuthProviderId()) return
  listRenderedKeys(app)
  if (peekAccessState(app)?.isLoaded || wasSignedIn()) return void await start(app)

  app.hook('gatehouse:session-wanted', () => void start(app))
  // A cache may have served a stranger's copy to someone who is signed in.
  onNuxtReady(async () => {
    const answer = started ? undefined : await $fetch<AccessSnapshot>(ACCESS_ROUTE, { retry: false }).catch(() => undefined)
    if (answer?.authenticated) await start(app)
  })
}
