import type { RouteLocationNormalized } from 'vue-router'
import { REMEDIES, toRemedy } from '../../shared/access/decision'
import type { AccessSnapshot, Remedy } from '../../shared/access/decision'
import { findPageRefusal } from './page-access'

interface Denial {
  code?: unknown
  remedy?: unknown
  data?: Denial
}

/** What the person can do about a decision, a failed request, or an error made from one. */
export function remedyOf(denial: unknown): Remedy | undefined {
  const outer = (denial ?? {}) as Denial
  const { code, remedy } = outer.data?.data ?? outer.data ?? outer
  return code === 'ERR_RECENT_SIGN_IN' ? 'recent-sign-in' : toRemedy(remedy)
}

/** As if the person had taken `remedy`. Only for what to offer: the server decides. */
export function supposeRemedy(access: AccessSnapshot, remedy: Remedy): AccessSnapshot {
  // A sign-in with a second factor is recent too.
  const mended = [remedy, 'recent-sign-in']
  const decisions = Object.values(access.decisions).map(decision => [
    decision.permission,
    decision.remedy && mended.includes(decision.remedy) ? { ...decision, allowed: true } : decision,
  ])
  return { ...access, decisions: Object.fromEntries(decisions) }
}

/** The lesser step that would open a page which is refused, if either would. */
export function findPageRemedy(route: Pick<RouteLocationNormalized, 'matched'>, access: AccessSnapshot): Remedy | undefined {
  return findPageRefusal(route, access) && REMEDIES.find(remedy => !findPageRefusal(route, supposeRemedy(access, remedy)))
}
