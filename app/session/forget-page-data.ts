// A file of its own, so that the access store can load it on demand.
import { OWN_DATA_PREFIX } from './rendered'
import { clearNuxtData } from '#imports'

export function forgetPageData(): void {
  clearNuxtData(key => !key.startsWith(OWN_DATA_PREFIX))
}
