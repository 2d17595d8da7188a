<script setup lang="ts">
import type { DropdownMenuItem } from '@nuxt/ui'
import { computed, ref, watch } from 'vue'
import { useSession } from '../../composables/useSession'
import { useWorkspaces } from '../../composables/useWorkspaces'
import { useAction } from '../../session/use-action'
import { loadText } from '../../session/use-text'

const SEARCHABLE_FROM = 10

const t = await loadText()
const { workspaces, current, switchTo, refresh } = useWorkspaces()
const { userId } = useSession()
const { run, isPending, error } = useAction()
const isCreating = ref(false)

watch(userId, () => isCreating.value = false)

const items = computed((): DropdownMenuItem[][] => [
  workspaces.value.map(({ id, name, role, roleName }) => ({
    type: 'checkbox',
    label: name,
    description: roleName ?? t.role(role),
    checked: id === current.value?.id,
    onSelect: () => void run(() => switchTo(id)),
  })),
  [{ label: t('switcher.new'), icon: 'i-lucide-plus', ignoreFilter: true, onSelect: () => isCreating.value = true }],
])
</script>

<template>
  <GatehouseScope v-if="current">
    <div class="flex min-w-0 items-center gap-1">
      <GatehouseMenu
        v-if="workspaces.length > 1" :items="items"
        :filter="workspaces.length >= SEARCHABLE_FROM && { placeholder: t('common.search') }"
        :content="{ align: 'start' }" :ui="{ content: 'max-h-96 w-72', itemDescription: 'capitalize' }" @update:open="$event && refresh()"
      >
        <GatehouseButton
          color="neutral" variant="ghost" class="min-w-0" trailing-icon="i-lucide-chevrons-up-down"
          :loading="isPending" trailing
        >
          <GatehouseAvatar :name="current.name" square />
          <span class="sr-only">{{ t('switcher.label') }}</span>
          <bdi class="truncate" data-testid="workspace-name">{{ current.name }}</bdi>
        </GatehouseButton>
        <template #empty>{{ t('common.noMatch') }}</template>
      </GatehouseMenu>
      <template v-else>
        <GatehouseAvatar :name="current.name" square class="me-1" />
        <bdi class="me-1 truncate text-sm font-medium text-highlighted" data-testid="workspace-name">{{ current.name }}</bdi>
        <GatehouseButton
          :label="t('switcher.new')" icon="i-lucide-plus" color="neutral" variant="ghost" size="sm"
          :ui="{ label: 'max-sm:sr-only' }" @click="isCreating = true"
        />
      </template>
      <GatehouseNewWorkspace v-if="isCreating" @close="isCreating = false" />
      <GatehouseFailure v-model="error" :title="t('switcher.failed')" />
    </div>
  </GatehouseScope>
</template>
