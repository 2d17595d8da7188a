import { getCookie, getQuery } from 'h3'
import type { H3Event } from 'h3'
import { WORKSPACE_HEADER } from '../../../shared/session'
import { RENDER_COOKIE, WORKSPACE_PARAMETER } from '../../../shared/tab'
import { readHeader } from '../http/header'
import { isInnerRequest, outerContextOf } from '../http/inner-request'
import { useSettings } from '../settings/runtime'
import { useRuntimeConfig } from '#gatehouse/build'

const LOCALE = '(?:/[a-z]{2}(?:-[A-Za-z\\d]+)*)?'

let paths: { inWorkspace: RegExp, lastChoice: RegExp } | undefined

/** Our pages may be under a locale and a prefix, as in `/de/auth/w/ID`. */
function usePaths(): NonNullable<typeof paths> {
  if (paths) return paths
  const hasLocales = 'i18n' in ((useRuntimeConfig() as { public?: object }).public ?? {})
  const pages = `${hasLocales ? LOCALE : ''}${useSettings().NUXT_PUBLIC_AUTH_PAGES_PREFIX ?? ''}/w`
  return paths = {
    // For middleware, which runs before there are route parameters, and for apps that call theirs `id`.
    inWorkspace: new RegExp(`^(?:${pages}|/w|/api/workspaces)/([^/?]+)`),
    lastChoice: new RegExp(`^${pages}/?(?:\\?|$)`),
  }
}

/** The workspace that a request asks for: by route parameter, header or query, else that of the page or request it is fetched for. */
export function findNamedWorkspace(event: H3Event): string | undefined {
  const own = findOwnName(event)
  if (own !== undefined || !isInnerRequest(event)) return own
  const outer = outerContextOf(event)
  if (!outer?.gatehouse) return outer?.pageWorkspaceId ?? getCookie(event, RENDER_COOKIE)
  const isSameCaller = outer.gatehouse === event.context.gatehouse
  return outer.pageWorkspaceId ?? (isSameCaller ? outer.params?.workspaceId ?? findOwnName(outer.gatehouse.event) : undefined)
}

function findOwnName(event: H3Event): string | undefined {
  return event.context.params?.workspaceId
    ?? usePaths().inWorkspace.exec(event.path)?.[1]
    ?? readHeader(event, WORKSPACE_HEADER)
    ?? event.context.pageWorkspaceId
    // Given twice, it reads as a name that no workspace has, and is refused.
    ?? (event.path.includes(WORKSPACE_PARAMETER) ? getQuery(event)[WORKSPACE_PARAMETER]?.toString() : undefined)
}

/** Whether this is `/w`, whose job is to open the workspace that the user last chose. */
export function asksForLastChoice(event: H3Event): boolean {
  return usePaths().lastChoice.test(event.path)
}
