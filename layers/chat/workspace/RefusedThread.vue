<script setup lang="ts">
import { computed, ref } from 'vue'
import type { ThreadAnswer } from './repository'
import { useSessionContext } from '#imports'

const props = defineProps<{ threadId: string, refusal: NonNullable<ThreadAnswer['refusal']>, wasShown: boolean }>()
const emit = defineEmits<{ changed: [] }>()

const { role } = useSessionContext()
const isTakingOver = ref(false)
const heading = computed(() => {
  if (props.refusal.wayOn) return 'Sign in again to read this thread'
  return props.wasShown ? 'You no longer have access to this thread' : 'You do not have access to this thread'
})
const canTakeOver = computed(() => role.value === 'owner' && props.refusal.isUnshared)
</script>

<template>
  <UIcon name="i-lucide-lock" class="size-8 text-muted" />
  <div role="status" class="space-y-2">
    <h2 class="text-lg font-semibold text-highlighted">{{ heading }}</h2>
    <p class="max-w-sm text-sm text-muted">{{ refusal.isUnshared ? 'Someone who manages it can share it with you.' : refusal.message }}</p>
  </div>
  <ChatWayOn v-if="refusal.wayOn" v-bind="refusal.wayOn" />
  <UButton v-if="canTakeOver" label="Take it over…" color="neutral" variant="outline" @click="isTakingOver = true" />
  <LazyGatehouseShareDialog
    v-if="isTakingOver" :id="threadId" kind="thread" title="Private thread"
    restricted @close="isTakingOver = false" @changed="emit('changed')"
  />
</template>
