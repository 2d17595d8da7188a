// What the stand-ins answer with. It is outside `composables/`, whose exports are all auto-imported.
import { computed } from 'vue'
import type { ComputedRef } from 'vue'

export const NO_ACCOUNTS = 'This site has no accounts.'

export const fixed = <Value>(value: Value): ComputedRef<Value> => computed(() => value)
export const doNothing = (): Promise<void> => Promise.resolve()
export const refuse = (): Promise<never> => Promise.reject(new Error(NO_ACCOUNTS))
