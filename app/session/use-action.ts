import { getCurrentInstance, onMounted, ref } from 'vue'
import type { Ref } from 'vue'
import type { Remedy } from '../../shared/access/decision'
import { remedyOf } from './remedy'
import { describeFailure } from './request-error'

export interface Action {
  /** Runs `task`, keeps its failure in `error`, and says whether it succeeded. */
  run: (task: () => Promise<unknown>) => Promise<boolean>
  isPending: Ref<boolean>
  error: Ref<string | undefined>
  /** What the person can do about `error`. */
  remedy: Ref<Remedy | undefined>
}

/** The state of a button or form that calls the server. */
export function useAction(): Action {
  const isPending = ref(false)
  const error = ref<string>()
  const remedy = ref<Remedy>()

  async function run(task: () => Promise<unknown>): Promise<boolean> {
    if (isPending.value) return false
    isPending.value = true
    error.value = undefined
    remedy.value = undefined
    try {
      await task()
      return true
    }
    catch (failure) {
      error.value = describeFailure(failure).message
      remedy.value = remedyOf(failure)
      return false
    }
    finally {
      isPending.value = false
    }
  }

  return { run, isPending, error, remedy }
}

/** True until the server's HTML responds to input. Controls are disabled meanwhile, so that no click or text is lost. */
export function useIsInert(): Readonly<Ref<boolean>> {
  // Only a component that is being hydrated has an element before it is mounted.
  const isInert = ref(import.meta.server || Boolean(getCurrentInstance()?.vnode.el))
  if (import.meta.client) onMounted(() => isInert.value = false)
  return isInert
}
