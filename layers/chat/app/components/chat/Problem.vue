<script setup lang="ts">
import type { WayOn } from '../../chat/error'

defineProps<{ text: string, wayOn?: WayOn, action?: string }>()
const emit = defineEmits<{ act: [] }>()
</script>

<template>
  <div class="flex flex-wrap items-center gap-2 rounded-md bg-error/10 px-3 py-2 text-sm text-error">
    <p role="alert" class="min-w-0 flex-1 basis-40 wrap-anywhere">{{ text }}</p>
    <ChatWayOn v-if="wayOn" v-bind="wayOn" />
    <UButton v-else-if="action" :label="action" color="neutral" variant="outline" size="xs" @click="emit('act')" />
  </div>
</template>
