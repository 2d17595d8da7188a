import { refuseNavigation, useAccessStore } from '../session/access-store'
import { useTabs } from '../session/use-tabs'
import { defineNuxtRouteMiddleware, navigateTo, useNuxtApp } from '#imports'

export default defineNuxtRouteMiddleware((to) => {
  const access = useAccessStore().state.value
  // Nobody is signed in while an error page is rendered for this path.
  if (!access.authenticated) return
  const [first] = useTabs(() => 'admin', to).value
  if (first) return navigateTo(first.to, { replace: true })
  return refuseNavigation(useNuxtApp(), { status: 403, code: 'ERR_FORBIDDEN', message: 'This is for the administrators of this site.' })
})
