<script setup lang="ts">
import { ref } from 'vue'
import { toTitle } from '../../../shared/chat'
import type { Thread } from '../../../shared/chat'
import { toProblem } from '../../chat/error'
import type { Problem } from '../../chat/error'
import { dropReplies } from '../../chat/replies'
import type { ChatScope } from '../../chat/scope'
import { useRouter } from '#imports'

const props = defineProps<{ scope: ChatScope, thread: Thread, cannotDelete?: boolean }>()
const emit = defineEmits<{ changed: [] }>()

const router = useRouter()
const asking = ref<'rename' | 'delete'>()
const title = ref('')
const problem = ref<Problem>()

function ask(question: 'rename' | 'delete'): void {
  asking.value = question
  title.value = props.thread.title
  problem.value = undefined
}

async function confirm(): Promise<void> {
  const { scope, thread: { id } } = props
  const isDeleting = asking.value === 'delete'
  try {
    await (isDeleting ? scope.repository.deleteThread(id) : scope.repository.renameThread(id, toTitle(title.value)))
  }
  catch (error) {
    problem.value = toProblem(error)
    return
  }
  asking.value = undefined
  emit('changed')
  if (!isDeleting) return
  dropReplies(reply => reply.scope.id === scope.id && reply.threadId === id)
  await router.replace({ query: {} })
}
</script>

<template>
  <UButton icon="i-lucide-pencil" aria-label="Rename thread" color="neutral" variant="ghost" size="sm" @click="ask('rename')" />
  <UButton
    v-if="!cannotDelete" icon="i-lucide-trash-2" aria-label="Delete thread"
    color="neutral" variant="ghost" size="sm" @click="ask('delete')"
  />
  <ChatDialog v-if="asking" :title="asking === 'rename' ? 'Rename this thread' : 'Delete this thread?'" @close="asking = undefined">
    <form class="space-y-4" @submit.prevent="confirm">
      <ChatField v-if="asking === 'rename'" v-model="title" aria-label="Title" maxlength="100" required autofocus />
      <p v-else class="text-sm wrap-anywhere text-muted">“{{ thread.title }}” and its messages will be gone for good.</p>
      <ChatProblem v-if="problem" v-bind="problem" />
      <div class="flex justify-end gap-2">
        <UButton label="Cancel" color="neutral" variant="ghost" @click="asking = undefined" />
        <UButton type="submit" :label="asking === 'rename' ? 'Save' : 'Delete'" :color="asking === 'rename' ? 'primary' : 'error'" />
      </div>
    </form>
  </ChatDialog>
</template>
