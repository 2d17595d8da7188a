<script setup lang="ts">
import { computed, ref, watch, watchEffect } from 'vue'
import { liveReplies } from '../../app/chat/replies'
import type { ChatScope } from '../../app/chat/scope'
import { useDraft } from '../../app/chat/use-draft'
import { isWorthOffering } from '../../shared/offers'
import CopyLocalThreads from '../CopyLocalThreads.vue'
import { withLiveThreads } from '../live-threads'
import RefusedThread from '../RefusedThread.vue'
import { createWorkspaceRepository } from '../repository'
import ShareThread from '../ShareThread.vue'
import { useWayOn } from '../use-way-on'
import { explainDenial, showError, useDecision, useRoute, useSessionContext } from '#imports'

// No permission, since a guest has none. The routes give each member only the threads that are theirs to read.
definePageMeta({ auth: true, navigation: { label: 'Chat', icon: 'i-lucide-messages-square', order: 0 } })

const route = useRoute()
const threadId = computed(() => typeof route.query.thread === 'string' ? route.query.thread : undefined)

// The app shell makes this page anew for each user and workspace, so the scope never changes under it.
const { user, workspace } = useSessionContext().session.value!
const findWayOn = useWayOn()
const routes = createWorkspaceRepository(workspace.id, findWayOn)
const scopeId = `${user.id}/${workspace.id}`

// Kept as the draft is, so that a reload does not send to everyone what was written for a private thread.
const privacyDraft = useDraft(`privacy/${scopeId}`)
const startsPrivate = computed({ get: () => privacyDraft.value !== '', set: isOn => privacyDraft.value = isOn ? 'private' : '' })

const scope: ChatScope = {
  id: scopeId,
  owner: user.id,
  repository: {
    ...withLiveThreads(routes, workspace.id, () => threadId.value !== undefined),
    createThread: thread => startsPrivate.value ? routes.createPrivateThread(thread) : routes.createThread(thread),
  },
}

const answer = computed(() => routes.lastAnswer.value?.threadId === threadId.value ? routes.lastAnswer.value : undefined)
const thread = computed(() => answer.value?.thread)
const lastShownId = ref<string>()

const reading = useDecision('workspace.read')
const writing = useDecision('workspace.write')
const threadResource = computed(() => threadId.value === undefined ? undefined : { kind: 'thread' as const, id: threadId.value })
/** It stands until the thread is read, which a server render does not do. */
const writingInThread = useDecision('workspace.write', threadResource)
const writingHere = computed(() => thread.value?.access.writing ?? writingInThread.value)
const offersWriting = computed(() => isWorthOffering(writing.value))
const isGuest = computed(() => reading.value.deniedBy === 'role')

const intro = computed(() => {
  if (isGuest.value) return 'You see the threads that are shared with you.'
  if (startsPrivate.value) return 'It will be hidden from the workspace until you share it.'
  return 'This workspace sees its threads, except private ones.'
})

const readOnlyReason = computed(() => {
  const decision = writingHere.value
  // A denial that names nobody is only an answer that has not come yet, and one that names the workspace is of a missing thread.
  if (decision.deniedBy === undefined) return decision.allowed || !writing.value.deniedBy ? undefined : explainDenial(writing.value)
  if (decision.deniedBy === 'workspace') return 'There is no such thread here.'
  if (decision.deniedBy !== 'role') return explainDenial(decision)
  if (threadId.value === undefined) return isGuest.value ? 'Guests cannot start threads.' : explainDenial(decision)
  const isForRole = !isGuest.value && !thread.value?.restricted && writing.value.deniedBy === 'role'
  return isForRole ? explainDenial(writing.value) : 'This thread is not shared with you for writing.'
})

// Someone whom a policy shuts out gets the refusal that a page with a permission would give.
watchEffect(() => {
  if (!reading.value.deniedBy || isGuest.value) return
  const data = { fromGatehouse: true, code: 'ERR_FORBIDDEN', remedy: reading.value.remedy }
  showError({ status: 403, message: explainDenial(reading.value), data })
})

watch(answer, (latest) => {
  if (latest?.thread) lastShownId.value = latest.threadId
  if (!latest?.refusal) return
  // It could not be saved, and would go on spending the user's credits.
  for (const reply of liveReplies) {
    if (reply.scope.id === scope.id && reply.threadId === latest.threadId) reply.stop()
  }
})
</script>

<template>
  <ChatApp
    :scope="scope" :intro="intro" :read-only-reason="readOnlyReason" :way-on="findWayOn(writingHere)"
    :cannot-start="!offersWriting" :cannot-delete="!thread?.access.mayDelete"
  >
    <template #mark="{ thread: listed }">
      <template v-if="listed.restricted">
        <UIcon name="i-lucide-lock" class="size-3.5 shrink-0 text-muted" />
        <span class="sr-only"> (private)</span>
      </template>
    </template>
    <template #actions="{ refresh }">
      <ShareThread v-if="thread" :thread="thread" :repository="routes" @changed="refresh" />
      <USwitch v-else-if="threadId === undefined && reading.allowed && writing.allowed" v-model="startsPrivate" label="Private" size="sm" />
    </template>
    <template #missing="{ refresh }">
      <RefusedThread
        v-if="answer?.refusal" :thread-id="answer.threadId" :refusal="answer.refusal"
        :was-shown="lastShownId === threadId" @changed="refresh"
      />
    </template>
    <template #tools="{ refresh }">
      <CopyLocalThreads :to="routes" :can-write="offersWriting" @copied="refresh" />
    </template>
  </ChatApp>
</template>
