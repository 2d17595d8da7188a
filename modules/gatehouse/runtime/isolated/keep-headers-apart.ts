import { peekAccessState } from '../../../../app/session/rendered'
import { defineNuxtRouteMiddleware, useNuxtApp, useRequestEvent, useRouter } from '#imports'

let hasOurHeaders: boolean | undefined

/** Our security headers go on our pages only. They last as long as the document, so the app's pages get a new one. */
export default defineNuxtRouteMiddleware((to, from) => {
  const isOurs = Boolean(to.meta.isGatehousePage)
  if (import.meta.server) return void (useRequestEvent()!.context.isGatehousePage = isOurs)

  hasOurHeaders ??= isOurs && Boolean(useNuxtApp().payload.serverRendered)
  if (!hasOurHeaders || isOurs) return
  // Going back to a sign-in or an invitation that is done with would only lead forward again.
  const isDoneWith = peekAccessState(useNuxtApp())?.authenticated && (!from.meta.auth || from.meta.admitsNewcomers)
  location[isDoneWith ? 'replace' : 'assign'](useRouter().resolve(to).href)
  return false
})
