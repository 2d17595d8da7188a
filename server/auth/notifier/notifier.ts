import { instantiateOnce } from '../settings/registry'
import { useSettings } from '../settings/runtime'
import { createNotifier } from './create'
import type { Notifier } from './message'

export function useNotifier(): Promise<Notifier> {
  return instantiateOnce(createNotifier, () => createNotifier(useSettings()))
}
