<script setup lang="ts">
import { computed, onMounted, ref, shallowRef } from 'vue'
import { explain } from '../../chat/error'
import { listModels } from '../../openrouter/models'
import type { Model } from '../../openrouter/models'
import type { Connection } from '../../openrouter/use-connection'

const props = defineProps<{ connection: Connection }>()
const emit = defineEmits<{ close: [] }>()

const models = shallowRef<Model[]>()
const problem = ref<string>()
const search = ref('')
const matches = computed(() => {
  const words = search.value.toLowerCase().split(/\s+/)
  return models.value?.filter(({ id, name }) => words.every(word => `${id} ${name}`.toLowerCase().includes(word))) ?? []
})

async function load(): Promise<void> {
  problem.value = undefined
  await listModels(props.connection.baseUrl).then(listed => models.value = listed, error => problem.value = explain(error))
}
onMounted(load)

function choose(model: Model | undefined): void {
  if (!model) return
  props.connection.setModel(model)
  emit('close')
}
</script>

<template>
  <ChatDialog title="Choose a model" @close="emit('close')">
    <ChatField
      v-model="search" type="search" aria-label="Search models"
      placeholder="Search" autofocus @keydown.enter.prevent="choose(matches[0])"
    />
    <div class="h-72 overflow-y-auto">
      <ChatProblem v-if="problem" :text="problem" action="Try again" @act="load" />
      <p v-else-if="matches.length === 0" role="status" class="p-2 text-sm text-muted">{{ models ? 'No model matches.' : 'Loading…' }}</p>
      <ul v-else aria-label="Models">
        <li v-for="model in matches" :key="model.id">
          <button
            type="button" :aria-current="model.id === connection.model.id"
            class="w-full rounded-md px-2.5 py-1.5 text-start text-sm -outline-offset-2 hover:bg-elevated
              aria-[current=true]:bg-elevated"
            @click="choose(model)"
          >
            <span class="block truncate font-medium text-highlighted">{{ model.name }}</span>
            <span class="block truncate text-xs text-muted">{{ model.id }}</span>
          </button>
        </li>
      </ul>
    </div>
  </ChatDialog>
</template>
