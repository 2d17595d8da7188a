import type { RouteLocationNormalized } from 'vue-router'
import type { AccessSnapshot } from '../../shared/access/decision'
import { wordDenial } from '../../shared/access/denial'
import type { Permission } from '../../shared/access/roles'
import type { Newcomer } from '../../shared/account'
import { sayGuard } from '../../shared/messages/en/guard'
import type { RequestFailure } from './request-error'

/** `true` asks only that someone is signed in. */
export type PageAccess = boolean | { permission?: Permission }

export interface PageNavigation {
  /** A text, or a key of the catalogue. */
  label: string
  icon?: string
  /** The tabs to appear in. Default `workspace`. */
  group?: string
  order?: number
}

declare module 'nuxt/app' {
  interface PageMeta {
    auth?: PageAccess
    /** With `auth: true`: also opens for someone who has signed in at the provider and has no user yet. */
    admitsNewcomers?: boolean
    /** Lists the page in the app shell, for those who may open it. */
    navigation?: PageNavigation
    /** Set by the module, on the pages that it adds. */
    isGatehousePage?: boolean
  }
}

type Matched = Pick<RouteLocationNormalized, 'matched'>

/** A page's own rule and those of its parents: merged meta would let a child replace its parent's. */
function rulesOf(route: Matched): PageAccess[] {
  return route.matched.map(({ meta }) => meta.auth as PageAccess | undefined).filter(rule => Boolean(rule)) as PageAccess[]
}

export function isGuarded(route: Matched): boolean {
  return rulesOf(route).length > 0
}

/** One of the app's pages that anyone may open. */
export function isOpenAppPage(route: Matched): boolean {
  return !isGuarded(route) && !route.matched.some(({ meta }) => meta.isGatehousePage)
}

/** Under `gatehouse.isolate`, such a page is refused only for naming a workspace that is not the visitor's. */
export function outlastsFailure(route: Matched, { code }: RequestFailure): boolean {
  return isOpenAppPage(route) && code !== 'ERR_FORBIDDEN'
}

export function admitsNewcomers(route: Matched): boolean {
  return route.matched.some(({ meta }) => meta.admitsNewcomers) && rulesOf(route).every(rule => rule === true)
}

export function refusalOf(newcomer: Newcomer): RequestFailure {
  if (newcomer.reason === 'erased') return { status: 403, code: 'ERR_UNAUTHENTICATED', message: sayGuard('denial.erased'), newcomer }
  return { status: 403, code: 'ERR_NOT_INVITED', message: sayGuard('denial.notInvited'), newcomer }
}

export function findPageRefusal(route: Matched, access: AccessSnapshot): RequestFailure | undefined {
  for (const rule of rulesOf(route)) {
    if (access.newcomer) return admitsNewcomers(route) ? undefined : refusalOf(access.newcomer)
    if (!access.authenticated) return { status: 401, code: 'ERR_UNAUTHENTICATED', message: sayGuard('denial.signIn') }
    const permission = typeof rule === 'object' ? rule.permission : undefined
    if (permission === undefined) continue
    const decision = access.decisions[permission]
    if (decision?.allowed !== true) {
      const isOfCapability = access.capabilityNames?.includes(permission) ?? false
      const message = wordDenial({ allowed: false, permission, reason: 'unknown-permission', ...decision }, isOfCapability)
      return { status: 403, code: 'ERR_FORBIDDEN', message }
    }
  }
  return undefined
}

export function workspaceIdOf(route: Pick<RouteLocationNormalized, 'params'>): string | undefined {
  const { workspaceId } = route.params
  return typeof workspaceId === 'string' && workspaceId !== '' ? workspaceId : undefined
}
