<script setup lang="ts">
import { computed, nextTick, onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import type { Message } from '../../../shared/chat'
import type { LiveReply } from '../../chat/replies'
import type { Feed } from '../../chat/use-feed'

const props = defineProps<{ feed: Feed<Message>, replies: LiveReply[], canRetry: boolean }>()
const emit = defineEmits<{ retry: [] }>()

const NEAR_END_PX = 80

const scroller = useTemplateRef<HTMLElement>('scroller')
const content = useTemplateRef<HTMLElement>('content')
/** Oldest first. It does not depend on a reply's text, so a new piece of it redraws one message only. */
const rows = computed(() => {
  const live = new Map(props.replies.map(reply => [reply.id, reply]))
  const stored = props.feed.items.map(message => ({ id: message.id, message, reply: live.get(message.id) })).reverse()
  const unlisted = props.replies.filter(reply => !stored.some(({ id }) => id === reply.id))
  return [...stored, ...unlisted.map(reply => ({ id: reply.id, message: undefined, reply }))]
})

// It follows the end of the thread until the reader scrolls up.
let isFollowing = true
let lastTop = 0
let observer: ResizeObserver | undefined

function noteScroll(): void {
  const { scrollTop, scrollHeight, clientHeight } = scroller.value!
  if (scrollHeight - scrollTop - clientHeight < NEAR_END_PX) isFollowing = true
  else if (scrollTop < lastTop) isFollowing = false
  lastTop = scrollTop
}

onMounted(() => {
  observer = new ResizeObserver(() => isFollowing && scroller.value?.scrollTo({ top: scroller.value.scrollHeight }))
  observer.observe(content.value!)
  observer.observe(scroller.value!)
})
// Whoever asks for a reply wants to see it.
watch(() => props.replies.length, (count, before) => isFollowing ||= count > before)
onBeforeUnmount(() => observer?.disconnect())

async function showEarlier(): Promise<void> {
  const anchor = content.value?.querySelector('article')
  isFollowing = false
  await props.feed.loadMore()
  await nextTick()
  anchor?.scrollIntoView()
}
</script>

<template>
  <div
    ref="scroller" role="region" aria-label="Messages" tabindex="0"
    class="min-h-0 flex-1 overflow-y-auto -outline-offset-2" @scroll.passive="noteScroll"
  >
    <div ref="content" class="mx-auto max-w-3xl space-y-5 p-4">
      <p v-if="!feed.isLoaded && !feed.problem" role="status" class="animate-pulse text-center text-sm text-muted">Loading…</p>
      <UButton
        v-if="feed.hasMore" label="Show earlier messages" color="neutral"
        variant="outline" size="sm" class="mx-auto flex" loading-auto @click="showEarlier"
      />
      <ChatMessage v-for="row in rows" :key="row.id" :stored="row.message" :reply="row.reply" />
      <ChatProblem v-if="feed.problem" v-bind="feed.problem" action="Try again" @act="feed.refresh" />
      <UButton
        v-if="canRetry && rows.length > 0" label="Retry" icon="i-lucide-rotate-cw"
        color="neutral" variant="ghost" size="sm" @click="emit('retry')"
      />
    </div>
  </div>
</template>
