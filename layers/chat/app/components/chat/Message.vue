<script setup lang="ts">
import { computed } from 'vue'
import type { Message } from '../../../shared/chat'
import type { LiveReply } from '../../chat/replies'

const props = defineProps<{ stored?: Message, reply?: LiveReply }>()

const message = computed(() => ({ ...props.stored, ...props.reply?.message }) as Message)
const isArriving = computed(() => props.reply !== undefined && message.value.status === 'streaming')
const byline = computed(() => {
  const { role, model, author } = message.value
  if (role === 'user') return author?.name ?? 'You'
  return `${model ?? 'Assistant'}${author ? `, for ${author.name}` : ''}`
})
</script>

<template>
  <article
    :data-role="message.role" :aria-busy="isArriving" class="space-y-1.5"
    :class="{ 'ms-auto w-fit max-w-[85%]': message.role === 'user' }"
  >
    <p class="text-xs wrap-anywhere text-muted" :class="{ 'text-end': message.role === 'user' }"><bdi>{{ byline }}</bdi></p>
    <p
      v-if="message.role === 'user'" dir="auto"
      class="rounded-xl bg-elevated px-3.5 py-2 wrap-anywhere whitespace-pre-wrap text-highlighted"
    >
      {{ message.content }}
    </p>
    <ChatMarkdown v-else-if="message.content" :text="message.content" />
    <p v-else-if="isArriving" class="animate-pulse text-muted">Thinking…</p>

    <p v-if="message.status === 'stopped'" class="text-xs text-muted">Stopped.</p>
    <p v-else-if="message.status === 'streaming' && !isArriving" class="text-xs text-muted">This reply is not finished.</p>
    <ChatProblem v-if="message.problem" :text="message.problem" />
    <ChatProblem v-if="reply?.saveProblem" :text="`This reply is not saved. ${reply.saveProblem}`" action="Save again" @act="reply.save" />
  </article>
</template>
