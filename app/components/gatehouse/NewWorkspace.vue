<script setup lang="ts">
import { reactive } from 'vue'
import { workspaceForm } from '../../../shared/input'
import type { WorkspaceSummary } from '../../../shared/team'
import { useWorkspaces } from '../../composables/useWorkspaces'
import { useText } from '../../session/use-text'

const emit = defineEmits<{ close: [] }>()
const t = useText()
const { create, switchTo } = useWorkspaces()
const state = reactive({ name: '' })
let created: WorkspaceSummary | undefined

async function createAndOpen({ name }: { name: string }): Promise<void> {
  // If only the opening failed, a second try must not make a second workspace.
  if (created?.name !== name) created = await create(name)
  await switchTo(created.id)
  emit('close')
}
</script>

<template>
  <GatehouseModal :title="t('switcher.new')" :description="t('switcher.newDescription')" @close="emit('close')">
    <GatehouseForm
      :schema="workspaceForm" :state="state" :action="createAndOpen" :submit-label="t('switcher.create')" @cancel="emit('close')"
    >
      <UFormField :label="t('settings.name')" name="name">
        <UInput v-model="state.name" dir="auto" autocomplete="off" autofocus class="w-full" />
      </UFormField>
    </GatehouseForm>
  </GatehouseModal>
</template>
