import { computed, getCurrentInstance, onMounted, reactive, ref, toValue, useId, watch } from 'vue'
import type { ComputedRef, MaybeRefOrGetter } from 'vue'
import type { Remedy } from '../../shared/access/decision'
import type { Page } from '../../shared/page'
import { useAccessStore } from './access-store'
import { OWN_DATA_PREFIX } from './rendered'
import { remedyOf } from './remedy'
import { describeFailure } from './request-error'
import { useAsyncData, useRequestFetch } from '#imports'

export interface PagedList<Item> {
  readonly items: Item[]
  readonly isLoading: boolean
  readonly error: string | undefined
  /** What the person can do about `error`. */
  readonly remedy?: Remedy
  /** Why this visitor may not see the list. Nothing is requested then. */
  readonly denial: string | undefined
  /** The site's store is older than this list. `error` names the method that it lacks. */
  readonly isUnsupported?: boolean
  readonly hasPrevious: boolean
  readonly hasNext: boolean
  previous: () => void
  next: () => void
  refresh: () => Promise<void>
}

export interface ListOptions {
  filter?: MaybeRefOrGetter<Record<string, string | undefined>>
  denial?: () => string | undefined
  /** For a list that the page's first view does not show. */
  skipsServer?: boolean
}

type Answer<Item> = Page<Item> & { subject: string, error?: string, code?: string, remedy?: Remedy }

/** One page at a time of a route that answers `{ items, cursor }`. The first is in the server's render. */
export function usePagedList<Item>(path: MaybeRefOrGetter<string>, options?: ListOptions): PagedList<Item> {
  return usePagedAnswer<Item, unknown>(path, options).list
}

/** For a route whose answer holds more than its page. */
export function usePagedAnswer<Item, More>(
  path: MaybeRefOrGetter<string>,
  { filter = {}, denial = () => undefined, skipsServer = false }: ListOptions = {},
): { list: PagedList<Item>, answer: ComputedRef<Answer<Item> & Partial<More> | undefined> } {
  const requestFetch = useRequestFetch()
  const { state } = useAccessStore()
  const isAllowed = computed(() => state.value.authenticated && denial() === undefined)
  /** Whose list this is. An answer for another user or workspace is never shown, however late it comes. */
  const subject = computed(() => JSON.stringify([state.value.session?.user.id, toValue(path), isAllowed.value]))
  const question = computed(() => subject.value + JSON.stringify(toValue(filter)))
  /** The cursors that led to the page shown. */
  const trail = ref<string[]>([])
  watch(question, () => trail.value = [], { flush: 'sync' })

  async function load(): Promise<Answer<Item>> {
    const empty = { subject: subject.value, items: [], cursor: null }
    if (!isAllowed.value) return empty
    try {
      return { ...empty, ...await requestFetch(toValue(path), { query: { ...toValue(filter), cursor: trail.value.at(-1) } }) as Page<Item> }
    }
    catch (error) {
      const { message, code } = describeFailure(error)
      return { ...empty, error: message, code, remedy: remedyOf(error) }
    }
  }

  // Two lists of one route turn their pages apart, so each has a key of its own.
  const component = getCurrentInstance()
  const key = `${OWN_DATA_PREFIX}list:${component ? useId() : ''}:${question.value}`
  const { data, status, refresh } = useAsyncData(key, load, { watch: [trail], server: !skipsServer })
  const answer = computed(() => data.value?.subject === subject.value ? data.value as unknown as Answer<Item> & Partial<More> : undefined)
  const isPending = computed(() => status.value === 'pending')
  // The server may have learnt that the list is allowed only after it had passed it by.
  if (component) onMounted(() => answer.value || isPending.value || refresh())

  const list = reactive({
    items: computed(() => answer.value?.items ?? []),
    isLoading: computed(() => !state.value.isLoaded || (isAllowed.value && (isPending.value || !answer.value))),
    error: computed(() => answer.value?.error),
    remedy: computed(() => answer.value?.remedy),
    denial: computed(() => state.value.isLoaded ? denial() : undefined),
    isUnsupported: computed(() => answer.value?.code === 'ERR_UNSUPPORTED'),
    hasPrevious: computed(() => trail.value.length > 0),
    hasNext: computed(() => Boolean(answer.value?.cursor)),
    previous: () => trail.value = trail.value.slice(0, -1),
    next: () => answer.value?.cursor && !isPending.value && (trail.value = [...trail.value, answer.value.cursor]),
    refresh: () => refresh(),
  }) as PagedList<Item>
  return { list, answer }
}
