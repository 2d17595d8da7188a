import type { RouteLocationNormalized } from 'vue-router'
import { sayGuard } from '../../shared/messages/en/guard'
import { useAuthProviderId } from '../providers/registry'
import { refuseNavigation, SIGNED_OUT, useAccessStore } from '../session/access-store'
import { findPageRefusal, isGuarded, workspaceIdOf } from '../session/page-access'
import { useGatehousePaths } from '../session/page-paths'
import { describeFailure } from '../session/request-error'
import type { RequestFailure } from '../session/request-error'
import { defineNuxtRouteMiddleware, navigateTo, useNuxtApp, useRequestEvent } from '#imports'

let latestNavigation: RouteLocationNormalized | undefined

/** Loads the session for the page about to open, and applies `definePageMeta({ auth })`. Data is guarded by the API, not here. */
export default defineNuxtRouteMiddleware(async (to, from) => {
  const app = useNuxtApp()
  const store = useAccessStore()
  const event = useRequestEvent()
  const workspaceId = workspaceIdOf(to)
  const refuse = (failure: RequestFailure): false => refuseNavigation(app, failure)

  if (to.matched.length === 0 || (import.meta.server && app.payload.error)) return
  if (import.meta.client && (app.isHydrating ? wasRenderedFor(to) : to.path === from.path && !app.payload.error)) return

  if (!useAuthProviderId()) {
    store.commit(SIGNED_OUT, workspaceId)
    return isGuarded(to) ? refuse({ status: 401, code: 'ERR_UNAUTHENTICATED', message: sayGuard('denial.signInIsOff') }) : undefined
  }
  if (import.meta.prerender || event?.context.gatehouse?.isShared) {
    return isGuarded(to) ? refuse({ status: 500, code: 'ERR_SETTINGS', message: 'A page with `auth` in its meta cannot be cached or prerendered.' }) : undefined
  }

  if (event) event.context.pageWorkspaceId = workspaceId
  if (import.meta.client) latestNavigation = to
  const answer = await store.fetch(workspaceId).catch(describeFailure)
  if (import.meta.client && latestNavigation !== to) return false

  if ('status' in answer) {
    // An open page stays within reach of a browser that is offline.
    if (import.meta.client && answer.status !== 403 && !isGuarded(to) && workspaceId === undefined) return
    return refuse(answer)
  }
  store.commit(answer, workspaceId)
  const refusal = findPageRefusal(to, answer)
  if (refusal?.status === 401) return app.runWithContext(() => navigateTo({ path: useGatehousePaths(to).page('/sign-in'), query: { redirect: to.fullPath } }))
  return refusal && refuse(refusal)

  function wasRenderedFor(route: RouteLocationNormalized): boolean {
    const { serverRendered, error } = app.payload
    return Boolean(serverRendered && (error || !isGuarded(route) || store.state.value.isLoaded))
  }
})
