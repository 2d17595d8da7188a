<script setup lang="ts">
import type { DropdownMenuItem } from '@nuxt/ui'
import { computed, ref } from 'vue'
import { useWorkspaces } from '../../composables/useWorkspaces'
import { useAction, useIsInert } from '../../session/use-action'

const SEARCHABLE_FROM = 10

const { workspaces, current, switchTo, refresh } = useWorkspaces()
const { run, isPending, error } = useAction()
const isInert = useIsInert()
const isCreating = ref(false)

const items = computed((): DropdownMenuItem[][] => [
  workspaces.value.map(({ id, name, role }) => ({
    type: 'checkbox',
    label: name,
    description: role,
    checked: id === current.value?.id,
    onSelect: () => void run(() => switchTo(id)),
  })),
  [{ label: 'New workspace', icon: 'i-lucide-plus', ignoreFilter: true, onSelect: () => isCreating.value = true }],
])
</script>

<template>
  <GatehouseScope v-if="current">
    <div class="flex min-w-0 items-center gap-1">
      <UDropdownMenu
        v-if="workspaces.length > 1" :items="items" :modal="false" :filter="workspaces.length >= SEARCHABLE_FROM"
        :content="{ align: 'start' }" :ui="{ content: 'max-h-96 w-72', itemDescription: 'capitalize' }" @update:open="$event && refresh()"
      >
        <UButton color="neutral" variant="ghost" class="min-w-0" trailing-icon="i-lucide-chevrons-up-down" :loading="isPending" trailing :disabled="isInert">
          <GatehouseAvatar :name="current.name" square />
          <span class="sr-only">Switch workspace:</span>
          <bdi class="truncate" data-testid="workspace-name">{{ current.name }}</bdi>
        </UButton>
      </UDropdownMenu>
      <template v-else>
        <GatehouseAvatar :name="current.name" square class="me-1" />
        <bdi class="me-1 truncate text-sm font-medium text-highlighted" data-testid="workspace-name">{{ current.name }}</bdi>
        <UButton label="New workspace" icon="i-lucide-plus" color="neutral" variant="ghost" size="sm" :ui="{ label: 'max-sm:sr-only' }" :disabled="isInert" @click="isCreating = true" />
      </template>
      <GatehouseNewWorkspace v-if="isCreating" @close="isCreating = false" />
      <GatehouseFailure v-model="error" title="The workspace could not be opened" />
    </div>
  </GatehouseScope>
</template>
