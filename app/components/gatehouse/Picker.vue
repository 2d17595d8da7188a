<script setup lang="ts">
import { computed, onScopeDispose, ref, shallowRef, watch } from 'vue'
import { MAX_SEARCH_LENGTH } from '../../../shared/page'
import { addressOf, nameOf } from '../../../shared/people'
import type { Candidate, Candidates } from '../../../shared/sharing'
import { describeFailure } from '../../session/request-error'
import { useText } from '../../session/use-text'

const TYPING_PAUSE_MS = 200

const chosen = defineModel<Candidate>()
const props = defineProps<{ label: string, search: (text: string) => Promise<Candidates> }>()
const t = useText()
const typed = ref('')
const isOpen = ref(false)
const isSearching = ref(false)
const found = shallowRef<Candidates>()
const error = ref<string>()
let pause: ReturnType<typeof setTimeout> | undefined
let searchCount = 0
/** Kept apart from `found`, which closing the menu clears before the choice is reported. */
let offered: Candidate[] = []

const idOf = ({ userId, groupId }: Candidate): string => userId ?? groupId!
const labelOf = ({ user, group }: Candidate): string => user ? nameOf(user, t) : group!.name
const items = computed(() => (found.value?.items ?? []).map(candidate => ({
  value: idOf(candidate),
  label: labelOf(candidate),
  description: candidate.user ? addressOf(candidate.user, t) ?? undefined : t('picker.group'),
  icon: candidate.user ? 'i-lucide-user' : 'i-lucide-users',
})))
const searchInput = computed(() => ({ 'placeholder': t('common.search'), 'aria-label': props.label, 'maxlength': MAX_SEARCH_LENGTH }))
const emptyText = computed(() => {
  if (isSearching.value) return t('common.loading')
  return error.value ? t.translate(error.value) : t(found.value?.isExact ? 'picker.exactOnly' : 'picker.noMatch')
})

/** Answers arrive in any order, and only the last one asked for is shown. */
async function load(asked: number): Promise<void> {
  const answer = await props.search(typed.value).catch(describeFailure)
  if (asked !== searchCount) return
  found.value = 'items' in answer ? answer : undefined
  offered = found.value?.items ?? []
  error.value = 'items' in answer ? undefined : answer.message
  isSearching.value = false
}

watch([typed, isOpen], () => {
  clearTimeout(pause)
  const asked = ++searchCount
  // Enter must not choose someone who matched the text before.
  found.value = undefined
  isSearching.value = true
  if (isOpen.value) pause = setTimeout(() => load(asked), typed.value ? TYPING_PAUSE_MS : 0)
})
onScopeDispose(() => clearTimeout(pause))

function choose(id: string): void {
  chosen.value = offered.find(candidate => idOf(candidate) === id)
}
</script>

<template>
  <USelectMenu
    v-model:open="isOpen" v-model:search-term="typed" :model-value="chosen && idOf(chosen)" :items="items" value-key="value" ignore-filter
    :aria-label="chosen ? t('picker.chosen', { label, name: labelOf(chosen) }) : label" :search-input="searchInput"
    :ui="{ content: 'min-w-64' }" @update:model-value="choose"
  >
    <bdi class="truncate" :class="{ 'text-muted': !chosen }">{{ chosen ? labelOf(chosen) : label }}</bdi>
    <template #empty>{{ emptyText }}</template>
    <template #content-bottom>
      <p v-if="found?.isComplete === false" class="border-t border-default p-2 text-xs text-muted">{{ t('picker.more') }}</p>
    </template>
  </USelectMenu>
</template>
