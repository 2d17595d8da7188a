<script setup lang="ts">
import type { Thread } from '../../../shared/chat'
import type { Feed } from '../../chat/use-feed'

defineProps<{ threads: Feed<Thread>, activeId?: string, canWrite: boolean }>()
const emit = defineEmits<{ close: [] }>()
</script>

<template>
  <div class="flex gap-2 p-3">
    <UButton
      v-if="canWrite" :to="{ query: {} }" label="New thread" icon="i-lucide-square-pen"
      color="neutral" variant="outline" class="flex-1" @click="emit('close')"
    />
    <UButton
      icon="i-lucide-x" aria-label="Close the list" color="neutral"
      variant="ghost" class="ms-auto md:hidden" @click="emit('close')"
    />
  </div>
  <nav aria-label="Threads" class="min-h-0 flex-1 space-y-0.5 overflow-y-auto px-3 pb-3">
    <ChatProblem v-if="threads.problem" v-bind="threads.problem" action="Try again" @act="threads.refresh" />
    <p v-else-if="!threads.isLoaded" role="status" class="animate-pulse p-2 text-sm text-muted">Loading…</p>
    <p v-else-if="threads.items.length === 0" class="p-2 text-sm text-muted">No threads yet.</p>
    <NuxtLink
      v-for="thread in threads.items" :key="thread.id" :to="{ query: { thread: thread.id } }"
      :aria-current="thread.id === activeId ? 'page' : 'false'"
      class="flex items-center justify-between gap-2 rounded-md px-2.5 py-1.5 text-sm"
      :class="thread.id === activeId ? 'bg-accented font-medium text-highlighted' : 'hover:bg-elevated'" @click="emit('close')"
    >
      <span class="truncate"><bdi>{{ thread.title }}</bdi></span>
      <slot :thread="thread" />
    </NuxtLink>
    <UButton
      v-if="threads.hasMore" label="Show older threads" color="neutral"
      variant="link" size="sm" loading-auto @click="threads.loadMore"
    />
  </nav>
</template>
