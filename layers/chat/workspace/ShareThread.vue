<script setup lang="ts">
import { ref } from 'vue'
import PrivacySwitch from './PrivacySwitch.vue'
import type { OpenedThread, WorkspaceRepository } from './repository'
import { useSessionContext } from '#imports'

defineProps<{ thread: OpenedThread, repository: WorkspaceRepository }>()
const emit = defineEmits<{ changed: [] }>()

const { role } = useSessionContext()
const isOpen = ref(false)
</script>

<template>
  <UBadge
    v-if="thread.restricted" label="Private" icon="i-lucide-lock"
    color="neutral" variant="subtle" :ui="{ label: 'max-sm:sr-only' }"
  />
  <!-- An owner who holds less than all of a private thread takes it over in the dialog. -->
  <UButton
    v-if="thread.access.mayShare || thread.access.maySetPrivacy || role === 'owner'" label="Share" icon="i-lucide-user-plus"
    color="neutral" variant="ghost" size="sm" :ui="{ label: 'max-sm:sr-only' }" @click="isOpen = true"
  />
  <template v-if="isOpen">
    <LazyGatehouseShareDialog
      v-if="thread.access.mayShare || thread.restricted || role === 'owner'" :id="thread.id" kind="thread" :title="thread.title"
      :restricted="thread.restricted" @close="isOpen = false" @changed="emit('changed')"
    >
      <template v-if="thread.access.maySetPrivacy" #default>
        <PrivacySwitch :thread="thread" :repository="repository" @changed="emit('changed')" />
      </template>
    </LazyGatehouseShareDialog>
    <ChatDialog v-else :title="`Share “${thread.title}”`" @close="isOpen = false">
      <p class="text-sm text-muted">It is open to the workspace. Make it private to choose who sees it.</p>
      <PrivacySwitch :thread="thread" :repository="repository" @changed="emit('changed')" />
    </ChatDialog>
  </template>
</template>
