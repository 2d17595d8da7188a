import { useDecision } from '../composables/useCan'
import { useAccessStore } from '../session/access-store'
import { findPageRefusal } from '../session/page-access'
import { useGatehousePaths } from '../session/page-paths'
import { defineNuxtRouteMiddleware, navigateTo, useRouter } from '#imports'

/** A member who is shut out of their usual workspace stays on `/w`, where they can still switch or leave. */
export default defineNuxtRouteMiddleware((to) => {
  const { allowed, deniedBy, workspaceId } = useDecision('workspace.read').value
  const startPage = useGatehousePaths(to).page(`/w/${workspaceId}`)
  // An app's start page may be open to a guest, and show what is shared with them.
  const admitsGuest = deniedBy === 'role' && !findPageRefusal(useRouter().resolve(startPage), useAccessStore().state.value)
  return allowed || admitsGuest ? navigateTo(startPage, { replace: true }) : undefined
})
