<script setup lang="ts">
import { ref } from 'vue'
import type { ThreadAnswer } from './repository'
import { useSessionContext } from '#imports'

defineProps<{ threadId: string, refusal: NonNullable<ThreadAnswer['refusal']>, wasShown: boolean }>()
const emit = defineEmits<{ changed: [] }>()

const { role } = useSessionContext()
const isTakingOver = ref(false)
</script>

<template>
  <UIcon name="i-lucide-lock" class="size-8 text-muted" />
  <div role="status" class="space-y-2">
    <h2 class="text-lg font-semibold text-highlighted">{{ wasShown ? 'You no longer have access to this thread' : 'You do not have access to this thread' }}</h2>
    <p class="max-w-sm text-sm text-muted">{{ refusal.isUnshared ? 'Someone who manages it can share it with you.' : refusal.message }}</p>
  </div>
  <UButton v-if="role === 'owner' && refusal.isUnshared" label="Take it over…" color="neutral" variant="outline" @click="isTakingOver = true" />
  <LazyGatehouseShareDialog
    v-if="isTakingOver" :id="threadId" kind="thread" title="Private thread" restricted @close="isTakingOver = false" @changed="emit('changed')"
  />
</template>
