import type { Router } from 'vue-router'
import type { AccessSnapshot } from '../../shared/access/decision'
import { findPageRefusal } from './page-access'
import type { PageNavigation } from './page-access'
import { supposeRemedy } from './remedy'

export type Tab = PageNavigation & { to: string }

const DEFAULT_ORDER = 50

/** A guest's role gives no permission, so they have only what is shared with them. */
export function isGuest({ authenticated, decisions, capabilityNames = [] }: AccessSnapshot): boolean {
  const inWorkspace = Object.entries(decisions).filter(([name]) => !capabilityNames.includes(name))
  return authenticated && inWorkspace.length > 0 && inWorkspace.every(([, decision]) => decision?.deniedBy === 'role')
}

/** The pages that list themselves in `group`, and that this user may open. `localize` maps each locale's copy of a page to one path. */
export function listTabs(router: Router, access: AccessSnapshot, group: string, localize = (path: string): string => path): Tab[] {
  const workspaceId = encodeURIComponent(access.session?.workspace.id ?? '')
  // A page that needs only a new sign-in keeps its tab, and leads through that when it is opened.
  const withinReach = supposeRemedy(access, 'recent-sign-in')
  const tabsByPath = new Map<string, Tab>()
  for (const { path, meta } of router.getRoutes()) {
    const navigation = meta.navigation as PageNavigation | undefined
    if (!navigation || (navigation.group ?? 'workspace') !== group) continue
    // A new key's scopes come from its maker's role, so a guest can make none.
    if (navigation.label === 'tab.keys' && isGuest(access)) continue
    const to = localize(fillIn(path, workspaceId))
    if (!findPageRefusal(router.resolve(to), withinReach)) tabsByPath.set(to, { ...navigation, to })
  }
  return [...tabsByPath.values()].sort((a, b) => (a.order ?? DEFAULT_ORDER) - (b.order ?? DEFAULT_ORDER))
}

function fillIn(path: string, workspaceId: string): string {
  return path
    .replace(/:locale\(([^|)]+)[^)]*\)/, '$1')
    .replace(/:workspaceId(?:\(\))?/, workspaceId)
    .replace(/\/:\w+\?$/, '')
}
