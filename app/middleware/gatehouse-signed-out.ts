import { refuseNavigation, useAccessStore } from '../session/access-store'
import { admitsNewcomers, refusalOf } from '../session/page-access'
import { returnPathOf } from '../session/page-context'
import { useGatehousePaths } from '../session/page-paths'
import { defineNuxtRouteMiddleware, navigateTo, useNuxtApp, useRouter } from '#imports'

/** Sends someone who is already signed in on to where they were going. */
export default defineNuxtRouteMiddleware((to) => {
  const { authenticated, newcomer } = useAccessStore().state.value
  const returnPath = returnPathOf(to, useGatehousePaths(to))
  // Signing in again would not help them, so they are told why.
  if (newcomer && !admitsNewcomers(useRouter().resolve(returnPath))) return refuseNavigation(useNuxtApp(), refusalOf(newcomer))
  return authenticated || newcomer ? navigateTo(returnPath, { replace: true }) : undefined
})
