<script setup lang="ts">
import { localRepository } from '../../chat/local-repository'
import { NOBODY } from '../../openrouter/key-storage'

withDefaults(defineProps<{ owner?: string }>(), { owner: NOBODY })
</script>

<template>
  <div class="flex h-dvh flex-col">
    <header class="flex h-14 shrink-0 items-center gap-2 border-b border-default px-4">
      <span class="grid size-7 place-content-center rounded-md bg-primary text-inverted">
        <UIcon name="i-lucide-castle" class="size-4" />
      </span>
      <span class="me-auto font-semibold text-highlighted">Gatehouse</span>
      <UColorModeButton />
      <slot name="account" />
    </header>
    <main class="flex min-h-0 flex-1 flex-col">
      <ChatApp
        :key="owner" :scope="{ id: 'local', owner, repository: localRepository }"
        intro="Threads are kept in this browser, and nowhere else."
      >
        <template #tools>
          <ChatBackup />
        </template>
      </ChatApp>
    </main>
  </div>
</template>
