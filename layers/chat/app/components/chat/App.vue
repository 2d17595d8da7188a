<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, watch } from 'vue'
import type { Thread } from '../../../shared/chat'
import type { WayOn } from '../../chat/error'
import type { ChatScope } from '../../chat/scope'
import { useFeed } from '../../chat/use-feed'
import { useConnection } from '../../openrouter/use-connection'
import { useHead, useRoute } from '#imports'

const props = defineProps<{
  scope: ChatScope
  /** Says where threads are kept, on the empty page. */
  intro: string
  /** Set when the user may not write in the thread that is open, or with none open may not start one. */
  readOnlyReason?: string
  /** What would lift `readOnlyReason`. */
  wayOn?: WayOn
  cannotStart?: boolean
  cannotDelete?: boolean
}>()

const route = useRoute()
const { repository } = props.scope
const connection = useConnection(props.scope.owner)
const threads = useFeed<Thread>(repository.listThreads, false)
const threadId = computed(() => typeof route.query.thread === 'string' ? route.query.thread : undefined)
const isListOpen = ref(false)
/** Raised whenever the repository may hold something new. */
const revision = ref(0)

useHead({ title: () => threads.items.find(({ id }) => id === threadId.value)?.title ?? 'Chat' })
watch(revision, threads.refresh)
watch(threadId, () => isListOpen.value = false)

let stopWatching: (() => void) | undefined
onMounted(() => {
  void threads.refresh()
  stopWatching = repository.watch(() => revision.value++)
})
onBeforeUnmount(() => stopWatching?.())
</script>

<template>
  <!-- Positioned, so that the panes scroll by themselves inside whatever height the page gives. -->
  <div class="relative min-h-96 flex-1">
    <div class="absolute inset-0 flex">
      <div
        class="w-full flex-col border-default bg-muted/50 md:flex md:w-72 md:shrink-0 md:border-e"
        :class="isListOpen ? 'flex' : 'hidden'"
      >
        <ChatThreadList v-slot="{ thread }" :threads="threads" :active-id="threadId" :can-write="!cannotStart" @close="isListOpen = false">
          <slot name="mark" :thread="thread" />
        </ChatThreadList>
        <div class="space-y-2 border-t border-default p-3 empty:hidden">
          <slot name="tools" :refresh="() => revision++" />
          <UButton
            v-if="connection.key" label="Disconnect OpenRouter" icon="i-lucide-unplug"
            color="neutral" variant="ghost" size="sm" class="w-full" @click="connection.setKey(null)"
          />
        </div>
      </div>
      <ChatConversation
        :key="threadId" :class="{ 'max-md:hidden': isListOpen }" :scope="scope" :thread-id="threadId"
        :connection="connection" :revision="revision" :intro="intro" :read-only-reason="readOnlyReason" :way-on="wayOn"
        :cannot-delete="cannotDelete" @changed="revision++" @open-list="isListOpen = true"
      >
        <template #actions>
          <slot name="actions" :refresh="() => revision++" />
        </template>
        <template #missing>
          <slot name="missing" :refresh="() => revision++" />
        </template>
      </ChatConversation>
    </div>
  </div>
</template>
