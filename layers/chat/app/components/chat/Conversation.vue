<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, shallowRef, watch } from 'vue'
import { toTitle } from '../../../shared/chat'
import type { Message, Thread } from '../../../shared/chat'
import { ChatError } from '../../chat/error'
import type { WayOn } from '../../chat/error'
import { liveReplies, onReplySaved, startReply } from '../../chat/replies'
import { createId } from '../../chat/scope'
import type { ChatScope } from '../../chat/scope'
import { useFeed } from '../../chat/use-feed'
import type { Connection } from '../../openrouter/use-connection'
import { useRouter } from '#imports'

const props = defineProps<{
  scope: ChatScope
  threadId?: string
  connection: Connection
  revision: number
  intro: string
  readOnlyReason?: string
  wayOn?: WayOn
  cannotDelete?: boolean
}>()
const emit = defineEmits<{ changed: [], openList: [] }>()

const router = useRouter()
const { scope } = props
const { repository } = scope
/** A new thread gets its id at once, and exists from its first message. */
const id = props.threadId ?? createId()
const isNew = props.threadId === undefined

const thread = shallowRef<Thread | null>()
const feed = useFeed<Message>(async (cursor) => {
  if (cursor === null) thread.value = await repository.getThread(id)
  return thread.value ? repository.listMessages(id, cursor) : { items: [], cursor: null }
}, true)
const replies = computed(() => [...liveReplies].filter(reply => reply.scope.id === scope.id && reply.threadId === id))
const streaming = computed(() => replies.value.find(({ message }) => message.status === 'streaming'))
const canRetry = computed(() => !props.readOnlyReason && Boolean(props.connection.key) && !streaming.value)
const draftName = `${scope.owner}/${scope.id}/${props.threadId ?? 'new'}`
const title = computed(() => thread.value?.title ?? (isNew && !props.readOnlyReason ? 'New thread' : 'Chat'))
const emptyHeading = computed(() => {
  if (!isNew) return 'There is no such thread here'
  return props.readOnlyReason ? 'Choose a thread to read' : 'What is on your mind?'
})

let isMounted = false
const refresh = async (): Promise<void> => isNew ? undefined : feed.refresh()
watch(() => props.revision, refresh)

let stopListening: (() => void) | undefined
onMounted(() => {
  isMounted = true
  stopListening = onReplySaved(reply => replies.value.includes(reply) && adopt(reply.message))
  void refresh()
})
onBeforeUnmount(() => {
  isMounted = false
  stopListening?.()
})

/** A finished reply is shown from the feed, with no gap while it is read back. */
function adopt(message: Message): void {
  const isListed = feed.items.some(item => item.id === message.id)
  feed.replace(isListed ? feed.items.map(item => item.id === message.id ? { ...item, ...message } : item) : [message, ...feed.items])
  emit('changed')
}

function reply(): void {
  const { baseUrl, key, model } = props.connection
  if (key && !streaming.value) void startReply(scope, id, { baseUrl, key, model })
}

let prompt: Message | undefined

async function send(content: string): Promise<void> {
  if (!props.connection.key) throw new ChatError('Connect OpenRouter first. Your text is kept.')
  // A second try keeps its id: the first may have been saved with its answer lost.
  if (prompt?.content !== content) {
    prompt = { id: createId(), role: 'user', content, status: 'complete', model: null, problem: null, createdAt: Date.now() }
  }
  if (isNew) await repository.createThread({ id, title: toTitle(content) })
  await repository.saveMessages(id, [prompt])
  prompt = undefined
  await refresh()
  reply()
}

function afterSending(): void {
  emit('changed')
  if (isNew && isMounted) void router.push({ query: { thread: id } })
}
</script>

<template>
  <section aria-label="Conversation" class="flex min-w-0 flex-1 flex-col">
    <div class="flex h-12 shrink-0 items-center gap-1 border-b border-default px-3">
      <UButton
        icon="i-lucide-panel-left" aria-label="Show threads" color="neutral"
        variant="ghost" class="md:hidden" @click="emit('openList')"
      />
      <h1 class="min-w-0 flex-1 truncate px-1 text-sm font-medium text-highlighted"><bdi>{{ title }}</bdi></h1>
      <slot name="actions" />
      <ChatThreadActions
        v-if="thread && !readOnlyReason" :scope="scope" :thread="thread" :cannot-delete="cannotDelete" @changed="emit('changed')"
      />
    </div>

    <div
      v-if="isNew || thread === null"
      class="grid flex-1 place-content-center justify-items-center gap-2 overflow-y-auto p-6 text-center"
    >
      <slot name="missing">
        <UIcon name="i-lucide-messages-square" class="size-8 text-muted" />
        <h2 class="text-lg font-semibold text-highlighted">{{ emptyHeading }}</h2>
        <p class="max-w-sm text-sm text-muted">{{ isNew ? intro : 'It was deleted, or it is kept somewhere else.' }}</p>
        <UButton
          v-if="isNew && readOnlyReason" label="Open the list" icon="i-lucide-panel-left"
          color="neutral" variant="outline" class="md:hidden" @click="emit('openList')"
        />
      </slot>
    </div>
    <ChatMessages v-else :feed="feed" :replies="replies" :can-retry="canRetry" @retry="reply" />

    <div class="mx-auto w-full max-w-3xl space-y-2 px-3 pt-2 pb-3">
      <div v-if="readOnlyReason && thread !== null" class="flex flex-wrap items-center gap-2 rounded-md bg-elevated px-3 py-2.5 text-sm">
        <p role="status" class="min-w-0 flex-1 basis-56"><strong>Read only.</strong> {{ readOnlyReason }}</p>
        <ChatWayOn v-if="wayOn" v-bind="wayOn" />
      </div>
      <template v-else-if="thread !== null">
        <ChatConnect v-if="connection.isLoaded && !connection.key" :connection="connection" />
        <ChatProblem v-if="connection.problem" :text="connection.problem" />
      </template>
      <ChatComposer
        :draft-name="draftName" :connection="connection" :send="send" :is-closed="Boolean(readOnlyReason) || thread === null"
        :is-replying="Boolean(streaming)" @sent="afterSending" @stop="streaming?.stop()"
      />
    </div>
  </section>
</template>
