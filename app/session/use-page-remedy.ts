import type { NuxtError } from 'nuxt/app'
import { onMounted, shallowRef } from 'vue'
import type { ShallowRef } from 'vue'
import type { Remedy } from '../../shared/access/decision'
import { useGatehouseRemedy } from '../composables/useGatehouseRemedy'
import { useAccessStore } from './access-store'
import { destination } from './destination'
import { workspaceIdOf } from './page-access'
import { findPageRemedy } from './remedy'
import { useRouter } from '#imports'

interface WayOn {
  remedy: Remedy
  path: string
}

/** For the error page: what would open the page that was refused. The browser asks, since the server renders it without the session. */
export function usePageRemedy(error: NuxtError): ShallowRef<WayOn | undefined> {
  const router = useRouter()
  const store = useAccessStore()
  const { remedyOf, pathFor } = useGatehouseRemedy()
  const wayOn = shallowRef<WayOn>()

  onMounted(async () => {
    // Any other refusal is of the person, whatever the page. An error that an app has made from a request holds no code here.
    const { code = 'ERR_FORBIDDEN' } = (error.data ?? {}) as { code?: string }
    if (error.status !== 403 || code !== 'ERR_FORBIDDEN') return
    const route = destination.route ?? router.resolve(router.options.history.location)
    const remedy = remedyOf(error) ?? await store.fetch(workspaceIdOf(route)).then(access => findPageRemedy(route, access), () => undefined)
    const path = remedy && pathFor(remedy, route.fullPath)
    if (path) wayOn.value = { remedy, path }
  })
  return wayOn
}
