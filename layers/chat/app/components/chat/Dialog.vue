<script setup lang="ts">
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue'

defineProps<{ title: string }>()
const emit = defineEmits<{ close: [] }>()

// The browser's own dialog traps and restores focus, and weighs nothing.
const dialog = useTemplateRef<HTMLDialogElement>('dialog')
const titleId = useId()
onMounted(() => dialog.value?.showModal())
onBeforeUnmount(() => dialog.value?.close())
</script>

<template>
  <dialog
    ref="dialog" :aria-labelledby="titleId" closedby="any"
    class="m-auto w-[calc(100%-2rem)] max-w-lg space-y-4 rounded-lg bg-default p-5 text-default shadow-lg ring ring-default
      backdrop:bg-black/50"
    @close="emit('close')"
  >
    <div class="flex items-start justify-between gap-2">
      <h2 :id="titleId" class="font-semibold wrap-anywhere text-highlighted">{{ title }}</h2>
      <UButton icon="i-lucide-x" aria-label="Close" color="neutral" variant="ghost" size="sm" @click="emit('close')" />
    </div>
    <slot />
  </dialog>
</template>
