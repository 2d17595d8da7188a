import { OWN_DATA_PREFIX } from './access-store'
import { clearNuxtData } from '#imports'

export function forgetPageData(): void {
  clearNuxtData(key => !key.startsWith(OWN_DATA_PREFIX))
}
