import { computed } from 'vue'
import type { ComputedRef } from 'vue'
import type { RouteLocationNormalized } from 'vue-router'
import { useAccessStore } from './access-store'
import { useLocalize } from './page-paths'
import { listTabs } from './tabs'
import type { Tab } from './tabs'
import { useRouter } from '#imports'

/** Route middleware passes the route about to open, as for `useGatehousePaths`. */
export function useTabs(group: () => string, opening?: RouteLocationNormalized): ComputedRef<Tab[]> {
  const router = useRouter()
  const { state } = useAccessStore()
  const localize = useLocalize(opening)

  return computed(() => listTabs(router, state.value, group(), (path) => {
    const { name, params } = router.resolve(path)
    return (name && localize({ name, params })) || path
  }))
}
