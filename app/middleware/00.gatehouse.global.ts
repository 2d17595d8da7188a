import type { H3Event } from 'h3'
import type { RouteLocationNormalized } from 'vue-router'
import { sayGuard } from '../../shared/messages/en/guard'
import type { AuthenticatedSession } from '../../shared/session'
import { RENDER_COOKIE } from '../../shared/tab'
import { useAuthProviderId } from '../providers/registered'
import { refuseNavigation, SIGNED_OUT, useAccessStore } from '../session/access-store'
import { findPageRefusal, isGuarded, isOpenAppPage, outlastsFailure, workspaceIdOf } from '../session/page-access'
import { useGatehousePaths, usePageSettings } from '../session/page-paths'
import { describeFailure } from '../session/request-error'
import type { RequestFailure } from '../session/request-error'
import { defineNuxtRouteMiddleware, navigateTo, useNuxtApp, useRequestEvent } from '#imports'

let latestNavigation: RouteLocationNormalized | undefined

/** Loads the session for the page about to open, and applies `definePageMeta({ auth })`. Data is guarded by the API, not here. */
export default defineNuxtRouteMiddleware(async (to, from) => {
  const app = useNuxtApp()
  const store = useAccessStore()
  const event = useRequestEvent()
  const { isolate } = usePageSettings()
  const paths = useGatehousePaths(to)
  const workspaceId = workspaceIdOf(to)
  const refuse = (failure: RequestFailure): false => refuseNavigation(app, failure)

  if (to.matched.length === 0 || (import.meta.server && app.payload.error)) return
  if (import.meta.client && (app.isHydrating ? wasRenderedFor(to) : to.path === from.path && !app.payload.error)) return

  if (!useAuthProviderId()) {
    store.commit(SIGNED_OUT, workspaceId)
    return isGuarded(to) ? refuse({ status: 401, code: 'ERR_UNAUTHENTICATED', message: sayGuard('denial.signInIsOff') }) : undefined
  }
  // Also where the page is rendered for nobody, since the browser then asks for itself.
  if (import.meta.server) store.state.value.namedWorkspaceId = workspaceId
  if (import.meta.prerender || event?.context.gatehouse?.isShared) {
    const message = 'A page with `auth` in its meta cannot be cached or prerendered.'
    return isGuarded(to) ? refuse({ status: 500, code: 'ERR_SETTINGS', message }) : undefined
  }

  if (event) event.context.pageWorkspaceId = workspaceId
  if (import.meta.server && event && isolate && isOpenAppPage(to) && await isStranger(event)) {
    // The session is left unknown, not signed out: a CDN may serve this copy to someone who is signed in.
    event.context.isStrangersPage = true
    return
  }

  if (import.meta.client) latestNavigation = to
  const answer = await store.fetch(workspaceId, import.meta.client && to.path === paths.page('/w')).catch(describeFailure)
  if (import.meta.client && latestNavigation !== to) return false

  if ('status' in answer) {
    // An open page stays within reach of a browser that is offline.
    if (import.meta.client && answer.status !== 403 && !isGuarded(to) && workspaceId === undefined) return
    if (!isolate || !outlastsFailure(to, answer)) return refuse(answer)
    // On the server an outage leaves the session unknown, and the browser asks again.
    if (import.meta.client || answer.status < 500) store.commit(SIGNED_OUT, workspaceId)
    return
  }
  store.commit(answer, workspaceId)
  if (import.meta.server && event && answer.session) pinRender(event, answer.session)
  const refusal = findPageRefusal(to, answer)
  if (refusal?.status === 401) {
    return app.runWithContext(() => navigateTo({ path: paths.page('/sign-in'), query: { redirect: to.fullPath } }))
  }
  return refusal && refuse(refusal)

  function wasRenderedFor(route: RouteLocationNormalized): boolean {
    const { serverRendered, error } = app.payload
    return Boolean(serverRendered && (error || !isGuarded(route) || store.state.value.isLoaded))
  }
})

async function isStranger({ context: { gatehouse } }: H3Event): Promise<boolean> {
  return gatehouse?.apiKey === undefined && await Promise.resolve(gatehouse?.identity).then(identity => !identity, () => false)
}

/** Has all that the page fetches on the server act in its workspace, also a `$fetch` that is given only the cookies. */
function pinRender({ context, headers, node: { req } }: H3Event, { user, workspace }: AuthenticatedSession): void {
  context.pagePlace = { userId: user.id, workspaceId: workspace.id }
  if (!req.headers.cookie) return
  req.headers.cookie = `${RENDER_COOKIE}=${encodeURIComponent(workspace.id)}; ${req.headers.cookie}`
  headers.set('cookie', req.headers.cookie)
}
