<script setup lang="ts">
import { onMounted, ref, useTemplateRef, watch } from 'vue'
import { byteLengthOf, MAX_MESSAGE_BYTES } from '../../../shared/chat'
import { toProblem } from '../../chat/error'
import type { Problem } from '../../chat/error'
import { useDraft } from '../../chat/use-draft'
import type { Connection } from '../../openrouter/use-connection'

const props = defineProps<{
  draftName: string
  connection: Connection
  send: (text: string) => Promise<void>
  isReplying: boolean
  isClosed: boolean
}>()
const emit = defineEmits<{ sent: [], stop: [] }>()

const text = useDraft(props.draftName)
const field = useTemplateRef<HTMLTextAreaElement>('field')
const problem = ref<Problem>()
const isSending = ref(false)
const isChoosingModel = ref(false)

// The notice that it is read-only then says the same.
watch(() => props.isClosed, () => problem.value = undefined)

// Not on a touch screen, where it would raise the keyboard over the thread.
onMounted(() => matchMedia('(pointer: fine)').matches && field.value?.focus())

function explainExcess(message: string): Problem | undefined {
  const bytes = byteLengthOf(message)
  if (bytes <= MAX_MESSAGE_BYTES) return undefined
  return { text: `A message can be at most 256 KB, and this one is ${Math.ceil(bytes / 1024)} KB. Your text is kept.` }
}

async function submit(): Promise<void> {
  const sent = text.value
  if (!sent.trim() || isSending.value || props.isReplying || props.isClosed) return
  problem.value = explainExcess(sent)
  if (problem.value) return

  isSending.value = true
  try {
    await props.send(sent)
    // Cleared only once it is saved.
    text.value = ''
    emit('sent')
  }
  catch (error) {
    problem.value = toProblem(error)
  }
  finally {
    isSending.value = false
  }
}

function submitOnEnter(event: KeyboardEvent): void {
  if (event.isComposing) return // Enter then picks a character
  event.preventDefault()
  void submit()
}
</script>

<template>
  <ChatProblem v-if="problem" v-bind="problem" />
  <!-- It stays while it holds text, so that losing the right to write loses no words. -->
  <form
    v-if="!isClosed || text" class="rounded-xl bg-default p-2 ring ring-accented focus-within:ring-2 focus-within:ring-primary"
    @submit.prevent="submit"
  >
    <textarea
      ref="field" v-model="text" aria-label="Message" placeholder="Write a message"
      dir="auto" rows="2" :readonly="isSending || isClosed || !connection.isLoaded"
      class="block field-sizing-content max-h-48 min-h-12 w-full resize-none px-1.5 py-1 text-highlighted outline-none
        placeholder:text-dimmed"
      @keydown.enter.exact="submitOnEnter"
    />
    <div v-if="!isClosed" class="flex items-center justify-between gap-2">
      <UButton
        :label="`Model: ${connection.model.name}`" trailing-icon="i-lucide-chevron-down" color="neutral"
        variant="ghost" size="sm" class="min-w-0" :disabled="!connection.isLoaded" @click="isChoosingModel = true"
      />
      <UButton v-if="isReplying" label="Stop" icon="i-lucide-square" color="neutral" size="sm" @click="emit('stop')" />
      <UButton v-else type="submit" label="Send" icon="i-lucide-arrow-up" size="sm" :loading="isSending" :disabled="!text.trim()" />
    </div>
  </form>
  <LazyChatModelPicker v-if="isChoosingModel" :connection="connection" @close="isChoosingModel = false" />
</template>
