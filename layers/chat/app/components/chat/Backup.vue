<script setup lang="ts">
import { ref, useTemplateRef } from 'vue'
import { explain } from '../../chat/error'
import { announceLocalChange } from '../../chat/local-repository'

const picker = useTemplateRef<HTMLInputElement>('picker')
const outcome = ref<{ text?: string, problem?: string }>({})

async function report(task: () => Promise<string | undefined>): Promise<void> {
  outcome.value = {}
  outcome.value = await task().then(text => ({ text }), error => ({ problem: explain(error) }))
}

async function download(): Promise<undefined> {
  const { exportThreads } = await import('../../chat/backup')
  const href = URL.createObjectURL(await exportThreads())
  Object.assign(document.createElement('a'), { href, download: `chat-${new Date().toISOString().slice(0, 10)}.json` }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

async function upload(): Promise<string | undefined> {
  const file = picker.value?.files?.[0]
  if (!file) return undefined
  picker.value!.value = '' // so that the same file can be chosen again
  const { importThreads } = await import('../../chat/backup')
  const { threads, messages } = await importThreads(file)
  announceLocalChange()
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`
  return threads + messages === 0 ? 'Nothing new in that file.' : `Imported ${count(threads, 'thread')} and ${count(messages, 'message')}.`
}
</script>

<template>
  <ChatProblem v-if="outcome.problem" :text="outcome.problem" />
  <p v-if="outcome.text" role="status" class="px-2.5 text-sm text-muted">{{ outcome.text }}</p>
  <div class="flex gap-2">
    <UButton
      label="Export" icon="i-lucide-download" color="neutral" variant="ghost"
      size="sm" class="flex-1" loading-auto @click="report(download)"
    />
    <UButton label="Import" icon="i-lucide-upload" color="neutral" variant="ghost" size="sm" class="flex-1" @click="picker?.click()" />
    <input ref="picker" type="file" accept=".json,application/json" hidden @change="report(upload)">
  </div>
</template>
