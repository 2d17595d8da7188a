<script setup lang="ts">
import { computed, ref } from 'vue'
import { toProblem } from '../app/chat/error'
import type { Problem } from '../app/chat/error'
import type { OpenedThread, WorkspaceRepository } from './repository'

const props = defineProps<{ thread: OpenedThread, repository: WorkspaceRepository }>()
const emit = defineEmits<{ changed: [] }>()

const isSaving = ref(false)
const problem = ref<Problem>()
const effect = computed(() => props.thread.restricted
  ? 'Turn this off to let the workspace read all of it.'
  : 'Hide it from the workspace. You stay in it, as a manager.')

async function save(restricted: boolean): Promise<void> {
  if (isSaving.value) return
  isSaving.value = true
  problem.value = await props.repository.setPrivacy(props.thread.id, restricted).then(() => undefined, toProblem)
  isSaving.value = false
  emit('changed')
}
</script>

<template>
  <div class="space-y-2">
    <USwitch
      :model-value="thread.restricted" label="Private" :aria-busy="isSaving"
      :description="effect"
      @update:model-value="save"
    />
    <ChatProblem v-if="problem" v-bind="problem" />
  </div>
</template>
