// What a static build has in place of `app/composables/`. Only types come from there, so no auth code follows.
import { computed, toValue } from 'vue'
import type * as broker from '../../../../../app/composables/useAuthTokenBroker'
import type * as can from '../../../../../app/composables/useCan'
import type * as convex from '../../../../../app/composables/useConvex'
import type * as denial from '../../../../../app/composables/explainDenial'
import type * as exported from '../../../../../app/composables/exports'
import type { UseGatehouseRemedy } from '../../../../../app/composables/useGatehouseRemedy'
import type { UseSession } from '../../../../../app/composables/useSession'
import type { UseSessionContext } from '../../../../../app/composables/useSessionContext'
import type * as workspaceUrl from '../../../../../app/composables/useWorkspaceUrl'
import type { UseWorkspaces } from '../../../../../app/composables/useWorkspaces'
import { doNothing, fixed, NO_ACCOUNTS, refuse } from '../no-accounts'

export function useSession(): UseSession {
  return {
    isLoaded: fixed(true),
    isSignedIn: fixed(false),
    userId: fixed(null),
    sessionId: fixed(null),
    user: fixed(null),
    signOut: doNothing,
  }
}

export function useSessionContext(): UseSessionContext {
  return { session: fixed(null), authenticated: fixed(false), workspace: fixed(null), role: fixed(null), refresh: doNothing }
}

export function useWorkspaces(): UseWorkspaces {
  const changes = { create: refuse, rename: refuse, leave: refuse, remove: refuse, switchTo: refuse }
  return { workspaces: fixed([]), current: fixed(null), error: fixed(undefined), refresh: doNothing, ...changes }
}

export function useGatehouseRemedy(): UseGatehouseRemedy {
  return { remedyOf: () => undefined, pathFor: () => undefined, follow: () => Promise.resolve(false) }
}

export const useCan: typeof can.useCan = () => fixed(false)
export const useDecision: typeof can.useDecision = permission => computed(() => ({
  allowed: false,
  permission: toValue(permission),
  reason: 'unauthenticated',
}))
export const explainDenial: typeof denial.explainDenial = () => NO_ACCOUNTS
export const useAuthTokenBroker: typeof broker.useAuthTokenBroker = () => ({
  getProviderToken: () => Promise.resolve(null),
  requestToken: refuse,
})
export const useConvex: typeof convex.useConvex = () => Promise.resolve(null)
export const useWorkspaceUrl: typeof workspaceUrl.useWorkspaceUrl = () => url => url
export const registerAuthClient: typeof exported.registerAuthClient = () => {}
export const useGatehousePaths: typeof exported.useGatehousePaths = () => ({
  page: () => '/',
  has: () => false,
  home: () => '/',
  localized: path => path,
})
