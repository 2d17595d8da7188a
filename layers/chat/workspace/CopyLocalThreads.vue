<script setup lang="ts">
import { onMounted, ref } from 'vue'
import { toProblem } from '../app/chat/error'
import type { Problem } from '../app/chat/error'
import { localRepository } from '../app/chat/local-repository'
import type { ChatRepository } from '../shared/chat'
import { copyThreads } from './copy-threads'
import type { CopyProgress } from './copy-threads'

const props = defineProps<{ to: ChatRepository, canWrite: boolean }>()
const emit = defineEmits<{ copied: [] }>()

const hasLocalThreads = ref(false)
const progress = ref<CopyProgress>()
const problem = ref<Problem>()

onMounted(async () => hasLocalThreads.value = await localRepository.listThreads(null).then(({ items }) => items.length > 0, () => false))

async function copy(): Promise<void> {
  problem.value = undefined
  await copyThreads(localRepository, props.to, latest => progress.value = latest).catch((error) => {
    const { text, wayOn } = toProblem(error)
    problem.value = { text: `${text} Copy again to go on; nothing is copied twice.`, wayOn }
  })
  emit('copied')
}
</script>

<template>
  <div v-if="hasLocalThreads" class="space-y-2 text-sm">
    <p class="text-muted">
      This browser has <NuxtLink to="/local" class="underline">threads of its own</NuxtLink>.
      <template v-if="canWrite">The copies will not be private.</template>
    </p>
    <UButton
      v-if="canWrite" label="Copy them to this workspace" icon="i-lucide-copy"
      color="neutral" variant="outline" size="sm" block loading-auto @click="copy"
    />
    <div v-if="progress" role="status" class="text-muted">
      <progress
        :value="progress.copied + progress.refused" :max="progress.total"
        aria-label="Threads copied" class="block h-2 w-full accent-primary"
      />
      Copied {{ progress.copied }} of {{ progress.total }}.
      <template v-if="progress.refused > 0">Left out {{ progress.refused }} that you may not write to here.</template>
    </div>
    <ChatProblem v-if="problem" v-bind="problem" />
  </div>
</template>
