import { useDecision } from '../composables/useCan'
import { useGatehousePaths } from '../session/page-paths'
import { defineNuxtRouteMiddleware, navigateTo } from '#imports'

/** A member who is shut out of their usual workspace stays on `/w`, where they can still switch or leave. */
export default defineNuxtRouteMiddleware((to) => {
  const { allowed, workspaceId } = useDecision('workspace.read').value
  return allowed ? navigateTo(useGatehousePaths(to).page(`/w/${workspaceId}`), { replace: true }) : undefined
})
